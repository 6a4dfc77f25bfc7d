/* table finding_rows: Every row, firm, day or debenture behind a finding, of which its message lists only the first. A finding that lists nothing has one row.
year: The application year concerned; NULL for a finding about a file.
code: The finding's code.
blocking: As in findings.
row_key: Identifies the row as it is: it changes when the row does.
detail: The row, in words.
effect: Its own effect, as in findings.
effect_this_year: The part of that which shows in this year's rate.
series: The debenture of this segment that the row is about, if it is about one.
corrected_to: The yield or the yearly cost that the debenture was given to weigh the row; NULL for leaving it out.
is_doubt: True for a kind of finding that blocks when its effect is large enough.
*/
SELECT
    method, application_year AS year, code, parameter, blocking, unnest(row_keys) AS row_key,
    unnest(row_texts) AS detail, unnest(row_effects) AS effect, unnest(row_effects_now) AS effect_this_year,
    unnest(row_series) AS series, unnest(row_values) AS corrected_to, is_doubt
FROM judged_findings
INNER JOIN worded USING (id)
ORDER BY method, year, code, parameter, abs(effect) DESC, detail
