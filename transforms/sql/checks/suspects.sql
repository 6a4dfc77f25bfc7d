-- The checks' rows that are to be weighed, one for each change that would correct them. given.sql has their shape.
--   finding    numbers the findings, across both segments
--   entry      numbers the items that a finding lists. One series is one entry, in whichever segments it is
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
