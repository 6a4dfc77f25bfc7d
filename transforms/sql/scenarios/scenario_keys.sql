-- One row per scenario.
SELECT scenario, purpose, subject, application_year, coalesce(bool_or(stands_alone), false) AS stands_alone
FROM scenario_changes GROUP BY ALL
