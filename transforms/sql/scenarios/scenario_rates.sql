-- One row per scenario and method that has a rate under it.
SELECT purpose, subject, ignores_override, tried.*
FROM run('wacc', components := scenario_components) tried
INNER JOIN scenario_keys USING (scenario)
WHERE wacc_after_tax IS NOT NULL
