-- A figure that two settled differently, or that an override changes after its seal. One row per application
-- year, reference year, parameter and other document.
SELECT
    method, application_year, reference_year, parameter, used.origin = 'override' AS is_overridden, used.value AS used,
    other.value AS other, used.citation AS used_from, other.citation AS other_from
FROM yearly_figures used
INNER JOIN ledger_figures other USING (method, reference_year, parameter)
LEFT JOIN ledger_figures held USING (method, reference_year, parameter)
WHERE NOT is_last AND other.since <= application_year
    AND held.rank = (
        SELECT min(rank) FROM ledger_figures best
        WHERE (best.method, best.reference_year, best.parameter) = (used.method, used.reference_year, used.parameter)
            AND best.since <= used.application_year)
    AND CASE used.origin
        WHEN 'override' THEN other.rank = held.rank AND other.sealed_in IS NOT NULL
        -- A seal that overrode a figure did so knowing the other. Documents round to six places or more.
        WHEN 'settled' THEN NOT held.is_override AND abs(used.value - other.value) > 1e-6
            AND (used.settled_by, other.settled_by) <> ('workbook', 'published')
    END
