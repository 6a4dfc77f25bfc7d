-- One row per scenario.
SELECT
    scenario, purpose, subject, application_year, coalesce(bool_or(stands_alone), false) AS stands_alone,
    coalesce(bool_or(is_lifted), false) AS is_lifted, list(parameter) FILTER (kind = 'lift') AS lifts,
    list(reference_year) FILTER (reopens_year) AS reopened_years
FROM scenario_changes
GROUP BY ALL
