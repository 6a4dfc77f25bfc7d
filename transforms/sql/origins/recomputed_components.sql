-- rate_components with no year settled.
WITH
in_scenario AS (SELECT reading, true AS recompute FROM main.in_scenario),
yearly_figures AS MATERIALIZED (SELECT * FROM rerun('yearly_figures')),
application AS MATERIALIZED (SELECT * FROM rerun('application'))
SELECT * FROM rerun('rate_components')
