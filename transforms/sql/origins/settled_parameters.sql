/* table settled_parameters: What earlier dispatches fixed, one row per method, reference year and parameter. An overridden figure has no row.
settled_by: workbook, published (the figures that ship with the method) or seal (your own publication).
since: The first application year that may use it; 0 for any.
*/
-- Where the inputs are settled and the beta is not, as for distribution, it is solved from them.
WITH sources AS (
    SELECT
        method, reference_year, arg_max(settled_by, (since, parameter)) AS settled_by,
        arg_max(citation, (since, parameter)) AS citation, max(since) AS since
    FROM settled_inputs GROUP BY ALL HAVING bool_or(parameter = 'unlevered_beta')
), yearly_inputs AS (
    SELECT method, reference_year, parameter, value FROM settled_inputs
    UNION ALL
    SELECT method, reference_year, parameter, value
    FROM main.yearly_inputs ANTI JOIN settled_inputs USING (method, reference_year, parameter)
    WHERE NOT provisional
), solved AS (
    SELECT
        method, reference_year, unnest(['debt_share', 'beta']) AS parameter, unnest([debt_share, beta]) AS value,
        settled_by, citation, since
    FROM rerun('capital_structure') INNER JOIN sources USING (method, reference_year)
)
SELECT method, reference_year, parameter, value, settled_by, citation, since FROM settled_inputs
UNION ALL
SELECT method, reference_year, parameter, value, settled_by, citation, since
FROM solved ANTI JOIN yearly_inputs USING (method, reference_year, parameter) WHERE value IS NOT NULL
ORDER BY ALL
