-- The rule from the capital structure on, for inputs other than the real ones. Another model reruns it
-- over its own `trials` (method, application_year, reference_year, is_last, parameter, value), in which
-- `method` names the trial. A row with no reference year sets a component as a whole.
WITH
yearly_inputs AS (SELECT method, reference_year, parameter, value FROM trials WHERE reference_year IS NOT NULL),
solved AS (
    SELECT method, reference_year, unnest(['debt_share', 'beta']) AS parameter, unnest([debt_share, beta]) AS value
    FROM rerun('capital_structure')
),
yearly_figures AS MATERIALIZED (
    SELECT * FROM trials WHERE reference_year IS NOT NULL AND parameter NOT IN ('debt_share', 'beta')
    UNION ALL BY NAME
    SELECT * FROM solved INNER JOIN (SELECT DISTINCT method, application_year, reference_year, is_last FROM trials)
        USING (method, reference_year)
),
set_whole AS (SELECT method, application_year, parameter, value FROM trials WHERE reference_year IS NULL),
rate_components AS (
    SELECT * FROM rerun('application') ANTI JOIN set_whole USING (method, application_year, parameter)
    UNION ALL
    SELECT * FROM set_whole
)
SELECT * FROM rerun('wacc')
