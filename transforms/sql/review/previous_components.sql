-- The components of the year before each rate, as they are in force: from that year's settled figures, and not from our
-- recomputation of its newest year. One row per method, application year and component.
WITH
figures AS (
    SELECT
        'actual' AS scenario, method, before.application_year, before.reference_year, is_last,
        before.parameter, CASE WHEN is_last THEN coalesce(settled.value, before.value) ELSE before.value END AS value
    FROM yearly_figures before
    LEFT JOIN (SELECT * RENAME (method AS settled_for) FROM settled_and_solved) settled
        ON (settled_for, settled.application_year, settled.reference_year, settled.parameter)
        = (method, before.application_year + 1, before.reference_year, before.parameter)
),
combined AS (
    SELECT method, application_year + 1 AS application_year, parameter, value
    FROM run('application', figures_of_rates := figures)
)
SELECT
    method, application_year, parameter,
    -- A component that was set or published as a whole does not follow from its years.
    CASE WHEN first_reference_year IS NULL THEN whole.value ELSE combined.value END AS value
FROM (SELECT * REPLACE (application_year + 1 AS application_year) FROM rate_components) whole
LEFT JOIN combined USING (method, application_year, parameter)
SEMI JOIN (SELECT method, application_year + 1 AS application_year FROM rates) USING (method, application_year)
