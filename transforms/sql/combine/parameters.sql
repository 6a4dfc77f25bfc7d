/* table parameters: Our own figure for each reference year, one row per method, reference year and parameter. A parameter that cannot be had has no row; see gaps. What a rate uses for its settled years is in yearly_figures.
window_start: The first day of the window that was averaged.
window_end: Its last day; for a provisional figure, the last day with data.
observations: What was averaged: days, months, years, firms or debentures. The market premium's count includes the months inside its anchor.
is_derived: True for a debt share or a beta that we solved from the year's other parameters.
*/
WITH
-- Which inputs go into each of the two figures that are solved. A debt share that is given stands between the beta
-- and the share's own inputs.
marked AS (
    SELECT
        method, reference_year, parameter, origin, provisional,
        bool_or(parameter = 'debt_share') OVER (PARTITION BY method, reference_year) AS is_share_given,
        parameter NOT IN ('beta', 'us_tax_rate', 'premium_anchor') AS feeds_share,
        parameter IN ('unlevered_beta', 'debt_share', 'tax_rate') OR feeds_share AND NOT is_share_given AS feeds_beta
    FROM yearly_inputs
),
-- The issuance cost does not pass its origin on, since no public series gives it.
provenance AS (
    SELECT
        method, reference_year, derived AS parameter, bool_or(provisional) AS provisional,
        inherited(list(origin) FILTER (marked.parameter <> 'issuance_cost')) AS origin
    FROM marked
    INNER JOIN (VALUES ('debt_share'), ('beta')) names (derived)
        ON CASE derived WHEN 'beta' THEN feeds_beta ELSE feeds_share END
    GROUP BY method, reference_year, derived
),
solved AS (
    SELECT
        method, reference_year, parameter, CASE parameter WHEN 'beta' THEN beta ELSE debt_share END AS value, origin,
        provisional, derivation(citation, origin, provisional) AS citation
    FROM capital_structure
    INNER JOIN provenance USING (method, reference_year)
    INNER JOIN in_citations USING (method, parameter)
    ANTI JOIN yearly_inputs USING (method, reference_year, parameter)
),
all_figures AS (
    SELECT *, false AS is_derived FROM yearly_inputs
    UNION ALL BY NAME
    SELECT *, true AS is_derived FROM solved
)
SELECT
    method, reference_year, parameter, value, origin, provisional, window_start, window_end, observations, citation,
    is_derived
FROM all_figures
INNER JOIN in_figures USING (parameter)
WHERE value IS NOT NULL
ORDER BY method, reference_year, position
