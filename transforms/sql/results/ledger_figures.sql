/* table ledger_figures: Everyone who settled a figure, one row per method, reference year, parameter and document. Where they differ there is a finding.
settled_by: Who first settled it: workbook, published (the figures that ship with the method) or seal.
since: The first application year that may use it; 0 for any.
is_override: True where a seal took it from an override.
rank: The lowest that an application year may use is the one in force: a seal, and then ANEEL's figure.
*/
SELECT
    method, reference_year, parameter, value, settled_by, citation, since, sealed_in, is_override,
    row_number() OVER (PARTITION BY method, reference_year, parameter ORDER BY rank)::INTEGER AS rank
FROM ranked_figures
WHERE application_year = forever() AND authority <> 'override'
ORDER BY method, reference_year, parameter, rank
