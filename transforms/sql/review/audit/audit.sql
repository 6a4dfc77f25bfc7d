/* table audit: Where ANEEL's newest workbook disagrees with itself, the register or the public series. One row per discrepancy, the largest effect first.
check: The kind of discrepancy, as a stable code.
subject: A debenture's code, a parameter, a bond or a month.
reference_year: The year of the figure; for a row, the last reference year whose window holds it.
published: What the workbook has.
recomputed: What it should have, by the check.
effect_bp: The change in the real rate after tax of the year after reference_year if it were corrected, in basis points, to first order; NULL where it cannot be had.
message: The discrepancy, in words.
cell: Where it is in the workbook.
*/
WITH
owners AS (
    SELECT method, segment FROM in_methods WHERE family = 'rolling'
),
-- A check gives either its `effect` on the rate, or the `shift` that it makes in a parameter. A slope turns a shift
-- into an effect.
slopes AS (
    SELECT method, application_year - 1 AS reference_year, parameter, newest_year_effect / step AS slope
    FROM sensitivities
    UNION ALL
    -- A year before any rate's newest counts only as one of the first rate's earlier years, if at all.
    SELECT
        method, application_year - years_before, parameter,
        CASE
            WHEN years_before > rule['averaged_years'] THEN 0
            ELSE (all_years_effect - newest_year_effect) / (rule['averaged_years'] - 1) / step
        END
    FROM sensitivities
    INNER JOIN in_methods USING (method)
    CROSS JOIN range(2, 30) earlier (years_before)
    CROSS JOIN (SELECT rule FROM audit_frame)
    WHERE application_year = first_application_year
)
SELECT
    "check", subject, reference_year::INTEGER AS reference_year, published::DOUBLE AS published,
    recomputed::DOUBLE AS recomputed,
    1e4 * coalesce(effect, CASE shift WHEN 0 THEN 0 ELSE shift * slope END) AS effect_bp,
    subject || ': ' || message || '.' AS message, method, cell
FROM every('review/audit/checks')
LEFT JOIN owners USING (segment)
LEFT JOIN slopes USING (method, reference_year, parameter)
ORDER BY abs(effect_bp) DESC NULLS LAST, "check", subject, reference_year, cell
