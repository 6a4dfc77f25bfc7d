-- What today's data adds to a sealed year, or says against it; and two documents that settle one year differently.
WITH slopes AS (
    SELECT
        method, application_year, reference_year, parameter, value AS mean, observations,
        newest_year_effect / step AS slope
    FROM used INNER JOIN sensitivities USING (method, application_year, parameter) WHERE is_last
), late AS (
    SELECT method, reference_year, code, issue_year, 'debenture_yield' AS parameter, real_yield AS used
    FROM debenture_sample ANTI JOIN sealed_codes USING (method, code) WHERE included
    UNION ALL
    SELECT method, reference_year, code, year(issue_date), 'issuance_cost', yearly_cost
    FROM issuance_cost_sample ANTI JOIN ledger_costs USING (code)
), changed AS (
    SELECT *, CASE WHEN counts THEN 'corrects_seal' ELSE 'contradicts_seal' END AS text FROM contradictions
    UNION ALL BY NAME
    SELECT method, reference_year + 1 AS application_year, code, parameter, used, 'late_addition' AS text
    FROM late INNER JOIN debenture_reach USING (method, reference_year) WHERE issue_year <= year(sealed_end)
), moved AS (
    SELECT
        conflicts.*,
        (used - other) * coalesce(CASE parameter
            WHEN 'beta' THEN market_premium * equity_share / 5
            WHEN 'market_premium' THEN beta * equity_share / 5
            WHEN 'risk_free' THEN equity_share / 5
            WHEN 'activity_premium' THEN equity_share / 5
        END, 0) AS effect
    FROM conflicts INNER JOIN rates USING (method, application_year)
)
SELECT
    method, application_year, text, parameter, json_object('name', code) AS item,
    (coalesce(used, mean) - coalesce(other, mean)) / observations * slope AS effect
FROM changed INNER JOIN slopes USING (method, application_year, parameter)
UNION ALL
-- Distribution's premium holds transmission's yield.
SELECT taker.method, application_year, text, 'activity_premium', json_object('name', code), NULL
FROM changed INNER JOIN in_methods taker ON based_on = changed.method WHERE parameter = 'debenture_yield'
UNION ALL BY NAME
SELECT
    method, application_year, CASE WHEN is_overridden THEN 'overrides_seal' ELSE 'ledger_conflict' END AS text,
    arg_max(parameter, abs(moved.effect)) AS parameter, sum(moved.effect) AS effect,
    arg_max(json_object(
        'year', reference_year, 'used', used, 'used_from', used_from, 'other', other, 'other_from', other_from,
        'figures', figures), abs(moved.effect)) AS details
FROM (SELECT *, count(*) OVER (PARTITION BY method, application_year, is_overridden) AS figures FROM moved) moved
GROUP BY method, application_year, is_overridden
