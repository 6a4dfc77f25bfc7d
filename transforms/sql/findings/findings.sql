/* table findings: What a reader of a rate should know, one row per finding: blocking ones first, then by likely effect.
method: The method concerned; NULL for a finding about a file.
year: The application year concerned; NULL for a finding about a file.
severity: warning (something to act on), or info.
message: The finding, in English.
message_pt: The finding, in Portuguese.
code: The kind of finding, as a stable code.
parameter: The parameter concerned, where there is just one.
blocking: True where a doubt moves the rate by half a basis point, alone or with others, or cannot be weighed. The year is not sealed until it is corrected or accepted.
effect: The real rate after tax as it is, less the rate with the rows or values left out or corrected, a fraction a year: this year's, or that on later years if it is larger. NULL where it cannot be measured, or where only its size is known, which the message then gives.
accepted: Its justification, or else the reason with which the sealed publication of this same rate accepted it.
read_by: For a finding about a file, the methods that read it.
statement_pt: The finding as the annex words it, less its effect; NULL for one that does not bear on the rate.
remedy_pt: What to do about it, in Portuguese.
justified: True where the justifications table covers every row of a blocking finding, so that it needs no --accept.
effect_this_year: The part of effect that shows in this year's rate. It is what a build gives once the correction is made.
is_estimate: True where the right value cannot be known, so that the effect rests on an assumption, which the message gives.
listing_pt: All of its rows, in Portuguese.
*/
WITH
blocking_rows AS (
    SELECT id, method, application_year, code, unnest(row_keys) AS row_key
    FROM judged_findings
    INNER JOIN worded USING (id)
    WHERE blocking
),
-- A seal accepted the rows that it names. The seals of format 3 and earlier name none.
acceptances AS (
    SELECT id, min(reason) AS accepted
    FROM blocking_rows
    INNER JOIN in_accepted USING (method, application_year, code)
    INNER JOIN rates USING (method, application_year)
    WHERE abs(sealed_rate - rate) <= 1e-12
    GROUP BY id
    HAVING bool_and(row_keys IS NULL OR list_contains(row_keys, row_key))
),
-- A finding is justified only if each of its rows is.
covered AS (
    SELECT id, string_agg(DISTINCT reason, '; ' ORDER BY reason) AS justification
    FROM blocking_rows
    LEFT JOIN justifications USING (code, row_key)
    GROUP BY id
    HAVING count(reason) = count(*)
)
SELECT
    method, application_year AS year, severity, message, message_pt, code, parameter, blocking,
    CASE WHEN NOT has_no_sign THEN effect END AS effect,
    coalesce(justification, accepted) AS accepted, read_by, statement_pt, remedy_pt,
    justification IS NOT NULL AS justified,
    CASE WHEN NOT has_no_sign THEN coalesce(effect_now, judged_findings.effect) END AS effect_this_year, is_estimate,
    listing_pt
FROM judged_findings
INNER JOIN worded USING (id)
LEFT JOIN acceptances USING (id)
LEFT JOIN covered USING (id)
LEFT JOIN in_figures USING (parameter)
ORDER BY
    method, year, blocking DESC, severity DESC, abs(effect) DESC NULLS LAST, judged_findings.position,
    in_figures.position, message
