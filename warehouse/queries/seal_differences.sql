-- Where ANEEL's newest workbook differs from the seals in force, as the February after it would find.
WITH
differences AS (
    SELECT method, application_year, sealed_in, parameter, concat(reference_year) AS subject, used, other, 1 AS place
    FROM conflicts
    WHERE NOT is_overridden AND held_by_seal IS NOT NULL
    UNION ALL
    SELECT method, application_year, sealed_in, parameter, coalesce(code, concat(sealed_in - 1)), used, other, 2
    FROM list_conflicts
    UNION ALL
    -- A series that only ANEEL has already counts, as a late addition.
    SELECT method, $year, $year - 1, 'debenture_yield', code, NULL, real_yield, 2
    FROM debenture_sample
    ANTI JOIN sealed_codes USING (method, code)
    WHERE reference_year = $year - 1 AND issue_year < reference_year AND sheet_row IS NOT NULL AND included
)
SELECT method, format('{}@r{}', sealed_in, revision) AS seal, parameter, subject, used, other
FROM differences
INNER JOIN (SELECT method, application_year AS sealed_in, revision FROM publications WHERE is_current)
    USING (method, sealed_in)
WHERE application_year = $year
ORDER BY method DESC, place, parameter, subject
