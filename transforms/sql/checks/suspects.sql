-- The findings that are to be weighed, one row per change that would correct them, in the terms of scenario_changes.
--   finding    numbers the findings, across both segments
--   entry      numbers the items that a finding lists. One series is one entry, in whichever segments it is
--   kind       NULL for a row that cannot be weighed
--   changes    the parameter that the row changes, where that is not the finding's own
--   rectifies  the sealed reference year that the correction would reopen, where the row has its `sealed_value`
--   changes_the_list  true for a correction to ANEEL's list itself, where the row's yield is now `listed_as`
--   is_guess   true where the corrected value had to be guessed
WITH
named AS (
    SELECT
        *, CASE WHEN kind IN ('series', 'cost') THEN coalesce(item ->> 'name', item ->> 'code') ELSE item::VARCHAR
        END AS name
    FROM every('checks/suspects')
)
SELECT
    dense_rank() OVER (ORDER BY application_year, text, parameter, details) AS finding,
    dense_rank() OVER (ORDER BY application_year, text, parameter, details, name) AS entry, * EXCLUDE (name)
FROM named
