/* table findings: What a reader of a rate should know, one row per finding: blocking ones first, then by likely effect.
method: The method concerned; NULL for a finding about a file.
year: The application year concerned; NULL for a finding about a file.
severity: warning (something to act on), or info.
message: The finding, in English.
message_pt: The finding, in Portuguese.
code: The kind of finding, as a stable code.
parameter: The parameter concerned, where there is just one.
blocking: True where the figure is probably wrong. The year is not sealed until the finding is mended or accepted.
effect: The likely effect on the real rate after tax, a fraction a year; NULL where it cannot be measured.
accepted: The reason with which the sealed publication of this same rate accepted it.
read_by: For a finding about a file, the methods that read it.
*/
WITH acceptances AS (
    SELECT method, application_year, code, reason AS accepted
    FROM in_accepted INNER JOIN rates USING (method, application_year) WHERE abs(sealed_rate - rate) <= 1e-12
), judged AS (
    SELECT
        method, application_year, CASE WHEN matters THEN severity ELSE 'info' END AS severity, message, message_pt,
        filed_as AS code, parameter, blocking AND matters AS blocking, effect, read_by, texts.position AS place,
        in_figures.position
    FROM raised INNER JOIN worded USING (id) INNER JOIN in_messages texts ON texts.code = text
    LEFT JOIN in_figures USING (parameter)
)
SELECT
    method, application_year AS year, severity, message, message_pt, code, parameter, blocking, effect, accepted,
    read_by
FROM judged LEFT JOIN acceptances USING (method, application_year, code)
ORDER BY method, year, blocking DESC, severity DESC, abs(effect) DESC NULLS LAST, place, position, message
