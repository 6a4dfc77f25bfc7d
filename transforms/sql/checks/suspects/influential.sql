-- The series, costs, firms and rulings that may move the rate by more than 3 bp on their own. Each is weighed by
-- leaving it out, or by putting back a series that was decided out, and `weighed` keeps those that do.
WITH
means AS (
    SELECT method, application_year, reference_year, parameter, value AS mean, observations
    FROM measures_in_use
    WHERE is_last
),
series AS (
    SELECT
        method, application_year, parameter, 'series' AS kind, code AS member, date,
        CASE WHEN NOT included THEN real_yield END AS value,
        CASE issuer_reason_code WHEN 'by_issuers_table' THEN 'CNPJ ' || left(cnpj, 8) ELSE code END AS name,
        (real_yield - mean) / greatest(1, means.observations - 1) AS shift
    FROM means
    INNER JOIN used_series USING (method, application_year, reference_year)
    WHERE parameter = 'debenture_yield' AND real_yield IS NOT NULL AND (included OR reason_code = 'decided_out')
),
costs AS (
    SELECT
        method, application_year, parameter, 'cost' AS kind, code AS member, issue_date AS date, code AS name,
        (yearly_cost - mean) / nullif(observations - 1, 0) AS shift
    FROM means
    INNER JOIN issuance_cost_sample USING (method, reference_year)
    WHERE parameter = 'issuance_cost'
),
firms AS (
    SELECT
        method, application_year, 'unlevered_beta' AS parameter, 'firm' AS kind, ticker AS member, ticker AS name,
        weight * (unlevered_beta - mean_beta) / nullif(1 - weight, 0) AS shift
    FROM used_firms
    WHERE is_last AND included
)
SELECT
    method, application_year, 'influential' AS text, parameter, json_object('name', name) AS item, kind, member, date,
    value
FROM (SELECT * FROM series UNION ALL BY NAME SELECT * FROM costs UNION ALL BY NAME SELECT * FROM firms)
-- The rate moves by under half of a shift in the cost of debt, and by under a hundredth of one in the beta.
QUALIFY abs(sum(shift) OVER (PARTITION BY method, application_year, parameter, name))
    * CASE kind WHEN 'firm' THEN 0.01 ELSE 0.5 END > influence_limit()
