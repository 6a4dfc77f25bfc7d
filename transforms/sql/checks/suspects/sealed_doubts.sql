-- A doubt about a series or a cost that was too small to block when its year was sealed. It is weighed again while its
-- row is in the window, so that the small doubts of several years add up.
WITH
doubted AS (
    SELECT method, application_year AS sealed_in, code, 'debenture_yield' AS parameter, doubt, doubt_value
    FROM sealed_series
    WHERE doubt IS NOT NULL AND NOT awaits_a_yield(reason_code)
    UNION ALL
    SELECT method, application_year, code, 'issuance_cost', doubt, doubt_value FROM sealed_costs WHERE doubt IS NOT NULL
),
in_window AS (
    SELECT
        method, reference_year, code, sealed_in, 'debenture_yield' AS parameter,
        CASE WHEN included THEN real_yield END AS sealed_value
    FROM debenture_sample
    UNION
    SELECT method, reference_year, code, sealed_in, 'issuance_cost', yearly_cost FROM issuance_cost_sample
)
SELECT
    method, application_year, 'earlier_doubts' AS text, parameter,
    json_object('name', code, 'doubt', doubt, 'sealed_in', sealed_in, 'other', doubt_value) AS item,
    CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind, code AS member,
    year_end(reference_year) AS date, doubt_value AS value, sealed_in - 1 AS rectifies, sealed_value
FROM checked_figures
INNER JOIN in_window USING (method, reference_year, parameter)
INNER JOIN doubted USING (method, code, sealed_in, parameter)
-- Where today's data speaks of the row, that is weighed instead.
ANTI JOIN contradictions USING (method, application_year, code, parameter)
ANTI JOIN list_conflicts USING (method, application_year, code, parameter)
WHERE is_last
