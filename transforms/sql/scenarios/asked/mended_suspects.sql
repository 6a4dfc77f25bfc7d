-- The scenarios that weigh the findings: each finding's suspects corrected all at once, and each entry alone.
WITH
weighable AS (
    SELECT *, count(DISTINCT entry) OVER (PARTITION BY finding) AS entries FROM suspects WHERE kind IS NOT NULL
),
-- A cost that the analyst typed is spread over the years at its series' yield, so it follows a corrected yield.
typed_costs AS (
    SELECT method AS cost_method, code AS member, cost / amount AS cost_share, term_days, real_yield
    FROM issuance_costs
    INNER JOIN priced_issues USING (code)
    ANTI JOIN workbook_costs USING (code)
    ANTI JOIN ledger_costs USING (code)
    WHERE is_costed AND term_days > 0
),
with_costs AS (
    SELECT * FROM weighable
    UNION ALL
    SELECT weighable.* REPLACE (
        'cost' AS kind, 'issuance_cost' AS changes, cost_method AS method,
        aneel_yearly_cost(cost_share, value, term_days) AS value)
    FROM weighable
    INNER JOIN typed_costs USING (member)
    WHERE kind = 'series' AND value IS NOT NULL AND differ(value, real_yield)
),
own_changes AS (
    SELECT DISTINCT
        purpose, CASE purpose WHEN 'finding' THEN finding ELSE entry END::VARCHAR AS subject, application_year, kind,
        method, reference_year, coalesce(changes, parameter) AS parameter, member, date, value, rectifies, sealed_value,
        changes_the_list, listed_as
    FROM with_costs
    CROSS JOIN (VALUES ('finding'), ('entry')) scopes (purpose)
    -- Over 40 days, weeks or quarters are one fault, and too slow to weigh one by one.
    WHERE purpose = 'finding' OR entries > 1 AND (entries <= 40 OR kind IN ('series', 'cost'))
),
-- A sealed row is corrected by rectifying its seal, which also moves that year's own mean.
rectified_means AS (
    SELECT
        purpose, subject, own_changes.application_year, 'value' AS kind, method, rectifies AS reference_year, parameter,
        (sealed.value * observations + sum(coalesce(own_changes.value, 0) - coalesce(sealed_value, 0)))
        / (observations + count(own_changes.value) - count(sealed_value)) AS value
    FROM own_changes
    INNER JOIN decisions sealed USING (method, parameter)
    SEMI JOIN (SELECT method, application_year AS drawn_in, reference_year FROM application_years) drawn
        ON (drawn.method, drawn_in, drawn.reference_year) = (sealed.method, own_changes.application_year, rectifies)
    WHERE sealed.for_year = rectifies AND sealed.sealed_in = rectifies + 1 AND observations > 1
    GROUP BY purpose, subject, own_changes.application_year, method, rectifies, parameter, sealed.value, observations
),
-- A correction to ANEEL's list also moves the earlier years' figures that are taken from its rows.
list_shifts AS (
    SELECT
        purpose, subject, application_year, years.method, years.reference_year, years.parameter, years.value,
        sign * (sum(changes.value - list_mean) - coalesce(sum(listed_as - list_mean), 0))
        / (observations + count(changes.value) - count(listed_as)) AS shift
    FROM own_changes changes
    INNER JOIN years_from_list years USING (application_year)
    WHERE changes_the_list AND kind = 'series' AND changes.method = list_method
        AND year(date) BETWEEN first_issue_year AND years.reference_year
    GROUP BY purpose, subject, application_year, years.method, years.reference_year, years.parameter, years.value, sign,
        observations
),
corrections AS (
    SELECT * EXCLUDE (rectifies, sealed_value, changes_the_list, listed_as) FROM own_changes
    UNION ALL BY NAME
    SELECT * EXCLUDE (value, shift), 'value' AS kind, min(value) + sum(shift) AS value FROM list_shifts GROUP BY ALL
    UNION ALL BY NAME
    SELECT *, true AS reopens_year FROM rectified_means
),
-- An override hides a row's error from this year's rate, but not from later years. So where the debenture yield or
-- the issuance cost is overridden, the rows are weighed a second time, as if there were no override.
ignored_overrides AS (
    SELECT DISTINCT application_year, 'ignore_override' AS kind, parameter
    FROM applied_overrides
    WHERE is_last AND parameter IN ('debenture_yield', 'issuance_cost')
),
row_corrections AS (
    SELECT *
    FROM corrections
    SEMI JOIN ignored_overrides USING (application_year)
    QUALIFY bool_or(kind IN ('series', 'cost')) OVER (PARTITION BY purpose, subject)
),
scenarios_without_override AS (
    SELECT DISTINCT purpose, subject, application_year FROM row_corrections
    UNION
    SELECT 'baseline', '', application_year FROM row_corrections
)
SELECT * FROM corrections
UNION ALL BY NAME
SELECT *, true AS ignores_override FROM row_corrections
UNION ALL BY NAME
SELECT *, true AS ignores_override FROM scenarios_without_override INNER JOIN ignored_overrides USING (application_year)
