-- The observations that a scenario leaves out, as in scenario_changes. The actual rate leaves out none.
SELECT 'actual' AS scenario, '' AS kind, '' AS member, NULL::DATE AS date WHERE false
