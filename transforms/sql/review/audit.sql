/* table audit: Where ANEEL's newest workbook disagrees with itself, the register or the public series. One row per discrepancy, the largest effect first.
check: The kind of discrepancy, as a stable code.
subject: A debenture's code, a parameter, a bond or a month.
reference_year: The year of the figure; for a row, the last reference year whose window holds it.
published: What the workbook has.
recomputed: What it should have, by the check.
effect_bp: The change in the real rate after tax of the year after reference_year if it were corrected, in basis points; NULL where it cannot be had.
message: The discrepancy, in words.
cell: Where it is in the workbook.
*/
SELECT * REPLACE (
    in_english(subject) AS subject, in_english(subject) || ': ' || in_english(message) || '.' AS message,
    in_english(cell) AS cell)
FROM discrepancies
