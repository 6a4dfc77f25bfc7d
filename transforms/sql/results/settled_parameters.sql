/* table settled_parameters: What earlier dispatches fixed, as the next February reads it. One row per method, reference year and parameter. An overridden figure has no row.
settled_by: workbook, published (the figures that ship with the method) or seal (your own publication).
since: The first application year that may use it; 0 for any.
*/
SELECT
    method, reference_year, parameter, value, settled_by, citation,
    min(since) OVER (PARTITION BY method, reference_year, parameter, value) AS since
FROM settled_and_solved
QUALIFY application_year = forever()
ORDER BY ALL
