-- §11 and §12, on each scenario's series and costs.
WITH
windows_of AS (
    SELECT DISTINCT scenario, method, parameter, as_of FROM scenario_years
),
-- The rows that the real rate uses.
actual AS (
    SELECT method, 'debenture_yield' AS parameter, code, issue_date, issue_year, real_yield AS value, since, until
    FROM sample_series
    WHERE reason_code = 'included'
    UNION ALL
    SELECT method, 'issuance_cost', code, issue_date, issue_year, yearly_cost, since, until FROM issue_costs
),
-- The rows that a scenario adds or replaces. One with no value is left out.
changed AS (
    SELECT DISTINCT scenario, method, parameter, member AS code, year(date) AS issue_year, value
    FROM scenario_changes
    WHERE kind IN ('series', 'cost')
),
-- Each scenario's rows. A scenario with an `as_of` day knows only the issues up to that day.
members AS (
    SELECT scenario, method, parameter, code, issue_year, value, since, until
    FROM windows_of
    INNER JOIN actual USING (method, parameter)
    ANTI JOIN changed USING (scenario, method, parameter, code)
    WHERE as_of IS NULL OR coalesce(issue_date, year_end(issue_year)) <= as_of
    UNION ALL
    SELECT scenario, method, parameter, code, issue_year, value, 0, forever() FROM changed WHERE value IS NOT NULL
),
-- The next three steps give the rows the columns that the rule's models read.
series AS (
    SELECT *, value AS real_yield, 'included' AS reason_code FROM members WHERE parameter = 'debenture_yield'
),
costs AS (
    SELECT *, value AS yearly_cost FROM members WHERE parameter = 'issuance_cost'
),
years AS (
    SELECT DISTINCT scenario, method, reference_year, debenture_start, debenture_statistic FROM scenario_years
)
SELECT *, 'debenture_yield' AS parameter FROM run('debenture_yield', reference_years := years, sample_series := series)
UNION ALL BY NAME
SELECT *, 'issuance_cost' AS parameter FROM run('issuance_cost', reference_years := years, issue_costs := costs)
