-- One row per scenario.
SELECT
    scenario, purpose, subject, application_year, coalesce(bool_or(ignores_override), false) AS ignores_override,
    list(parameter) FILTER (kind = 'ignore_override') AS ignored_overrides,
    list(reference_year) FILTER (reopens_year) AS reopened_years
FROM scenario_changes
GROUP BY ALL
