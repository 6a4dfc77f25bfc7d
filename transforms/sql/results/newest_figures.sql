-- The figures that each rate computes for its newest reference year, and whether the seal in force has the same.
SELECT
    segment, method, application_year, reference_year, parameter,
    EXISTS(
        SELECT 1
        FROM sealed_figures sealed
        WHERE (sealed.method, sealed.application_year, sealed.reference_year, sealed.parameter)
            = (ours.method, ours.application_year, ours.reference_year, ours.parameter)
            AND binds AND abs(sealed.value - ours.value) < 1e-12) AS is_as_sealed
FROM yearly_figures ours
SEMI JOIN rates USING (method, application_year)
INNER JOIN run('segment_names') USING (method)
WHERE is_last AND origin = 'computed'
