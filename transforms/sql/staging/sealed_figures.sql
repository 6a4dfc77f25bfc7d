/* table sealed_figures: The figures that each current publication rests on, one row per method, application year, reference year and parameter.
revision: The publication's revision.
origin: As in yearly_figures.
settled_by: Who first settled it: workbook, published or seal.
is_own: False where the publication only read it from an earlier seal.
is_shared: True for a figure that the segments have in common.
observations: As in parameters.
*/
SELECT
    method, application_year, revision, reference_year, parameter, value, origin, settled_by, citation, is_own, binds,
    is_shared, observations
FROM in_sealed_figures
ORDER BY ALL
