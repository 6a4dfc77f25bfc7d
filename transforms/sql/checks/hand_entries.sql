/* table hand_entries: What the analyst set, decided or typed, with its price. One row per method, application year and entry that its rate draws on.
entry: override, decision or typed_series.
subject: The reference year or application year that is overridden, or the series' code.
value: The value set, or the series' real yield; NULL for a series that is taken out.
replaces: What would stand there without the entry; NULL for nothing.
effect: The rate with the entry less the rate without, as in findings.
reason: The analyst's reason.
*/
SELECT
    method, application_year, text AS entry, parameter, facts ->> 'name' AS subject,
    (facts ->> 'value')::DOUBLE AS value,
    (facts ->> 'replaces')::DOUBLE AS replaces, item_effect AS effect, facts ->> 'reason' AS reason
FROM (SELECT *, coalesce(item, details) AS facts FROM weighed)
WHERE text IN ('override', 'decision', 'typed_series')
ORDER BY method, application_year, entry, parameter, subject
