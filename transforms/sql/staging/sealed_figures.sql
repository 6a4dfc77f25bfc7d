/* table sealed_figures: The figures that each publication in force rests on, one row per method, application year, reference year and parameter.
revision: The publication's revision.
origin: As in yearly_figures.
settled_by: Who first settled it: workbook, published or seal.
is_own: False where the publication only read it from an earlier seal.
is_shared: True for a figure that the segments have in common.
observations: As in parameters.
carries: For a constant of the newest reference year, the value that later years start from; otherwise NULL.
holds_since: As in yearly_figures.
reason: As in yearly_figures.
rule_from: For such a constant, the first year of the regulation's value that was in force at the sealing; 0 for always.
*/
SELECT
    method, application_year, revision, reference_year, parameter, value, origin, settled_by, citation, is_own, binds,
    is_shared, observations, carries, holds_since, reason, rule_from
FROM in_sealed_figures
ORDER BY ALL
