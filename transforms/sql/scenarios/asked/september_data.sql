-- For the preview's back-test: each computed year with the data that it had on 30 September.
WITH
years AS (
    SELECT 'preview' AS purpose, '' AS subject, method, application_year, make_date(application_year - 1, 9, 30) AS date
    FROM rates
    SEMI JOIN reference_years USING (method)
    WHERE status = 'computed'
)
SELECT DISTINCT years.* EXCLUDE (method), 'cut' AS kind, parameter FROM years INNER JOIN windows USING (method)
UNION ALL BY NAME
-- The quarter that ends on the day has not been filed yet.
SELECT DISTINCT years.* EXCLUDE (method), 'quarter' AS kind, 'unlevered_beta' AS parameter, ticker AS member
FROM years
INNER JOIN leverage USING (date)
UNION ALL BY NAME
-- With no rows, the year before's cost: that year's own was published only with its dispatch.
SELECT
    years.*, 'value' AS kind, parameter, application_year - 1 AS reference_year,
    arg_max(value, printed.reference_year) AS value
FROM years
INNER JOIN published_by_reference_year printed USING (method)
WHERE parameter = 'issuance_cost' AND printed.reference_year < application_year - 1 AND NOT EXISTS (
    SELECT 1
    FROM issuance_cost_sample known
    WHERE (known.method, known.reference_year) = (years.method, application_year - 1) AND issue_date <= date)
GROUP BY ALL
