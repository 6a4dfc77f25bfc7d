-- The earlier years whose figures a rate takes from the rows of ANEEL's list, because no document states them. One row
-- per application year, reference year and figure, and per method whose rows the figure draws on.
SELECT
    figures.method, application_year, reference_year, figures.parameter, figures.value, list.method AS list_method,
    list.value AS list_mean, observations, first_issue_year,
    -- The activity premium is distribution's mean less transmission's.
    CASE WHEN list.method = figures.method THEN 1 ELSE -1 END AS sign
FROM yearly_figures figures
SEMI JOIN listed_figures USING (method, reference_year, parameter, value)
ANTI JOIN published_by_reference_year USING (method, reference_year, parameter)
INNER JOIN listed_yields list USING (reference_year)
WHERE origin = 'settled' AND sealed_in IS NULL
    AND (list.method = figures.method OR figures.parameter = 'activity_premium')
