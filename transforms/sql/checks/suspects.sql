-- Findings that are to be weighed, one row per change that would mend them, in the terms of scenario_changes.
-- A row with no `kind` cannot be weighed. `changes` is the parameter, where the finding has several.
-- `finding` numbers the findings, and `entry` the items that they list.
SELECT
    dense_rank() OVER (ORDER BY application_year, text, parameter, details) AS finding,
    dense_rank() OVER (ORDER BY application_year, text, parameter, details, item) AS entry, *
FROM every('checks/suspects')
