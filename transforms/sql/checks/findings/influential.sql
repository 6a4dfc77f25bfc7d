-- Any one series, cost, firm or ruling that moves the rate by more than 3 bp: the rate with it, less the rate without.
WITH slopes AS (
    SELECT method, application_year, parameter, value, observations, reference_year, newest_year_effect / step AS slope
    FROM used INNER JOIN sensitivities USING (method, application_year, parameter) WHERE is_last
), shifts AS (
    SELECT
        method, application_year, 'debenture_yield' AS parameter,
        CASE issuer_reason_code WHEN 'by_issuers_table' THEN 'CNPJ ' || left(cnpj, 8) ELSE code END AS member,
        sum((real_yield - mean_yield) * CASE WHEN included THEN 1 ELSE -1 END)
        / nullif(min(observations) + sum(CASE WHEN included THEN -1 ELSE 1 END), 0) AS shift
    FROM used_series
    WHERE is_last AND real_yield IS NOT NULL AND (included OR reason_code = 'decided_out')
    GROUP BY method, application_year, member
    UNION ALL
    SELECT method, application_year, parameter, code, (yearly_cost - value) / nullif(observations - 1, 0)
    FROM slopes INNER JOIN issuance_cost_sample USING (method, reference_year) WHERE parameter = 'issuance_cost'
    UNION ALL
    SELECT
        method, application_year, 'unlevered_beta', ticker,
        weight * (unlevered_beta - mean_beta) / nullif(1 - weight, 0)
    FROM used_firms WHERE is_last AND included
)
SELECT
    method, application_year, 'influential' AS text, parameter,
    json_object('name', member) AS item, shift * slope AS item_effect,
    arg_max(shift * slope, abs(shift)) OVER (PARTITION BY method, application_year, parameter) AS effect
FROM shifts INNER JOIN slopes USING (method, application_year, parameter) WHERE abs(shift * slope) > 0.0003
