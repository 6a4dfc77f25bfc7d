/* table sealed_figures: The figures that each current publication rests on, one row per method, application year, reference year and parameter.
revision: The publication's revision.
*/
SELECT method, application_year, revision, reference_year, parameter, value FROM in_sealed ORDER BY ALL
