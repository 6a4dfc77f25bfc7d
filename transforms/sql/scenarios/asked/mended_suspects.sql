-- The scenarios that weigh the findings: each finding's suspects corrected all at once, and each entry alone.
WITH
weighable AS (
    SELECT *, count(DISTINCT entry) OVER (PARTITION BY finding) AS entries FROM suspects WHERE kind IS NOT NULL
),
corrections AS (
    SELECT DISTINCT
        purpose, CASE purpose WHEN 'finding' THEN finding ELSE entry END::VARCHAR AS subject, application_year, kind,
        method, reference_year, coalesce(changes, parameter) AS parameter, member, date, value
    FROM weighable
    CROSS JOIN (VALUES ('finding'), ('entry')) scopes (purpose)
    -- Over 40 days, weeks or quarters are one fault, and too slow to weigh one by one.
    WHERE purpose = 'finding' OR entries > 1 AND (entries <= 40 OR kind IN ('series', 'cost'))
),
-- An override hides a row's error from this year's rate, but not from later years. So where the debenture yield or
-- the issuance cost is overridden, the rows are weighed a second time, with the override lifted.
lifts AS (
    SELECT DISTINCT application_year, 'lift' AS kind, parameter
    FROM applied_overrides
    WHERE is_last AND parameter IN ('debenture_yield', 'issuance_cost')
),
row_corrections AS (
    SELECT * FROM corrections
    SEMI JOIN lifts USING (application_year)
    QUALIFY bool_or(kind IN ('series', 'cost')) OVER (PARTITION BY purpose, subject)
),
lifted_scenarios AS (
    SELECT DISTINCT purpose, subject, application_year FROM row_corrections
    UNION
    SELECT 'baseline', '', application_year FROM row_corrections
)
SELECT * FROM corrections
UNION ALL BY NAME
SELECT *, true AS is_lifted FROM row_corrections
UNION ALL BY NAME
SELECT *, true AS is_lifted FROM lifted_scenarios INNER JOIN lifts USING (application_year)
