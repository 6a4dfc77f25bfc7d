-- What deciding each series otherwise would give it, one row per series and method: its yield in a sample that it
-- is out of, or NULL in the one that it is in. The rule's own models price it.
WITH
read_curves AS (
    SELECT * FROM run('debenture_curves', curve_needs := choice_needs)
),
priced AS (
    SELECT code, min(real_yield) AS real_yield
    FROM run('priced_issues', issues := chosen_issues, debenture_curves := read_curves)
    WHERE reason_code = 'included'
    GROUP BY code
)
SELECT
    code, in_methods.method, in_methods.segment, year_end(issue_year) AS date,
    coalesce(series.real_yield, priced.real_yield) AS real_yield,
    CASE WHEN series.segment IS NULL THEN coalesce(series.real_yield, priced.real_yield) END AS value
FROM year_series series
LEFT JOIN priced USING (code)
INNER JOIN in_methods ON family = 'rolling' AND coalesce(home = in_methods.segment, true)
