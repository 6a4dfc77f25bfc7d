-- Rows that an earlier delivery had, since the last seal, and that the table in force lacks. Costs and decisions
-- are weighed by putting them back.
WITH series AS (
    SELECT code, min(issue_date) AS date, min(real_yield) AS real_yield, min(term_days) AS term_days
    FROM priced_issues GROUP BY code
), costs AS (
    SELECT code, max(cost / amount) AS cost_share FROM former_issuance_costs ANTI JOIN issuance_costs USING (code)
    GROUP BY code
), decisions AS (
    SELECT code, max(segment) AS decided FROM former_sample_decisions ANTI JOIN sample_decisions USING (code)
    GROUP BY code
), others AS (
    SELECT 'debentures' AS "table", code AS name FROM former_debentures ANTI JOIN landed_debentures USING (code)
    UNION SELECT 'issuers', cnpj FROM former_issuers ANTI JOIN issuers USING (cnpj)
    UNION SELECT 'utilities', concat(ticker, ' ', year) FROM former_utilities ANTI JOIN utilities USING (ticker, year)
    UNION SELECT 'leverage', concat(ticker, ' ', date) FROM former_leverage ANTI JOIN landed_leverage
        USING (ticker, date)
    UNION SELECT 'overrides', concat(parameter, ' ', year)
    FROM former_overrides ANTI JOIN overrides USING (method, basis, year, parameter)
), dropped AS (
    SELECT
        method, 'issuance_costs' AS "table", code AS name, 'issuance_cost' AS changes, 'cost' AS kind, date,
        aneel_yearly_cost(cost_share, real_yield, term_days) AS value
    FROM open_year CROSS JOIN costs LEFT JOIN series USING (code)
    UNION ALL
    SELECT
        method, 'sample_decisions', code, 'debenture_yield', 'series', date,
        CASE WHEN decided = segment THEN real_yield END
    FROM in_methods CROSS JOIN decisions LEFT JOIN series USING (code)
    UNION ALL
    SELECT method, "table", name, NULL, NULL, NULL, NULL FROM open_year CROSS JOIN others
)
SELECT
    method, application_year, 'rows_dropped' AS text, json_object('table', "table") AS details,
    json_object('name', name) AS item, changes, kind, name AS member, date, value
FROM dropped INNER JOIN open_year USING (method)
