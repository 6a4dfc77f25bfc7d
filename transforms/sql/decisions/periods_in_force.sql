/* table periods_in_force: When each application year's rate starts and ends, one row per year. The periods leave no gap and do not overlap. The regulation does not settle them, so we propose 1 March to the end of February.
valid_from: The first day in force.
valid_to: The last day in force.
period_is_assumed: True until the analyst confirms or changes the year's period.
*/
WITH
years AS (
    SELECT application_year FROM application_years INNER JOIN in_methods USING (method) WHERE family = 'rolling'
    UNION
    SELECT application_year FROM seals_in_force
)
-- An assumed period gives way to the confirmed ones on each side.
SELECT
    application_year,
    coalesce(own.valid_from, earlier.valid_to + 1, make_date(application_year, 3, 1)) AS valid_from,
    coalesce(own.valid_to, later.valid_from - 1, make_date(application_year + 1, 3, 1) - 1) AS valid_to,
    own.year IS NULL AS period_is_assumed
FROM years
LEFT JOIN periods own ON own.year = application_year
LEFT JOIN periods earlier ON earlier.year = application_year - 1
LEFT JOIN periods later ON later.year = application_year + 1
ORDER BY application_year
