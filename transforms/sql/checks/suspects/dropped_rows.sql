-- Rows that the analyst gave since the last seal, and that the table in force lacks. Costs and decisions are weighed by
-- putting them back.
WITH
series AS (
    SELECT code, issue_date AS date, other_yield AS real_yield, term_days FROM other_yields WHERE told_by = 'in_use'
    UNION ALL
    SELECT code, min(issue_date), min(real_yield), min(term_days) FROM workbook_debentures GROUP BY code
),
priced AS (
    SELECT * FROM series QUALIFY row_number() OVER (PARTITION BY code ORDER BY real_yield NULLS LAST) = 1
),
costs AS (
    SELECT code, max(cost / amount) AS cost_share
    FROM former_issuance_costs
    ANTI JOIN issuance_costs USING (code)
    GROUP BY code
),
decisions AS (
    SELECT code, max(segment) AS decided
    FROM former_sample_decisions
    ANTI JOIN sample_decisions USING (code)
    GROUP BY code
),
others AS (
    SELECT 'debentures' AS "table", code AS name FROM former_debentures ANTI JOIN landed_debentures USING (code)
    UNION
    SELECT 'issuers', cnpj FROM former_issuers ANTI JOIN issuers USING (cnpj)
    UNION
    SELECT 'utilities', concat(ticker, ' ', year) FROM former_utilities ANTI JOIN utilities USING (ticker, year)
    UNION
    SELECT 'leverage', concat(ticker, ' ', date) FROM former_leverage ANTI JOIN landed_leverage USING (ticker, date)
    UNION
    SELECT 'curves', concat(curve, ' ', date) FROM former_curves ANTI JOIN landed_curves USING (curve, date)
    UNION
    SELECT 'overrides', concat(parameter, ' ', year)
    FROM former_overrides
    ANTI JOIN overrides USING (method, basis, year, parameter)
),
dropped AS (
    SELECT
        method, 'issuance_costs' AS "table", code AS name, 'issuance_cost' AS changes, 'cost' AS kind, date,
        aneel_yearly_cost(cost_share, real_yield, term_days) AS value
    FROM open_year
    CROSS JOIN costs
    LEFT JOIN priced USING (code)
    UNION ALL
    SELECT
        method, 'sample_decisions', code, 'debenture_yield', 'series', date,
        CASE WHEN decided = segment THEN real_yield END
    FROM in_methods
    CROSS JOIN decisions
    LEFT JOIN priced USING (code)
    UNION ALL
    SELECT method, "table", name, NULL, NULL, NULL, NULL FROM open_year CROSS JOIN others
),
-- Replacing a whole table with another is how tables are given. But a table that was built up row by row is more
-- likely replaced by mistake, by a file that should have been appended.
built_up AS (
    SELECT subject AS "table", min(id) AS replaced_by
    FROM in_former
    INNER JOIN (SELECT subject, id FROM in_snapshots WHERE source = 'inputs' AND in_force) USING (subject)
    WHERE was_delivered
    GROUP BY subject
)
SELECT
    method, application_year, CASE WHEN replaced_by IS NULL THEN 'rows_dropped' ELSE 'deliveries_dropped' END AS text,
    json_object('table', "table", 'id', replaced_by) AS details, json_object('name', name) AS item, changes, kind,
    name AS member, date, value
FROM dropped
INNER JOIN open_year USING (method)
LEFT JOIN built_up USING ("table")
