/* view rate_by_year: The rate, one row per segment and application year, and one more for each change within a year. It is the rate in force where we know one, and otherwise ours, unless a finding blocks ours.
segment: transmission (whose rate is also quota generation's), distribution, or generation for the rate of 2014.
wacc_after_tax: The real rate after tax, a fraction a year. A rate in force is as it was printed, to hundredths of a percent. NULL where no rate is in force and a finding blocks ours.
wacc_before_tax: The real rate before tax, a fraction a year. NULL where the rate after tax is, and for a rate in force whose source gives only that.
is_official: True where a dispatch or your own seal fixed the rate. False where the rate is ours.
source: The document or the seal that fixed the rate, or else a note that it is ours.
our_wacc_after_tax: The real rate after tax that today's data gives, a fraction a year.
our_status: How complete today's data is: computed, from_published or provisional, as in rates.
our_blocking_findings: How many findings doubt our rate, and have been neither justified nor accepted in its seal. See findings.
method: The name that the other tables have for the segment's rule.
valid_from: The first day in force; NULL for the earlier methods, whose periods we do not know.
valid_to: The last day in force.
period_is_assumed: True where nobody has confirmed those two days.
seal: The SHA-256 of your seal that fixed the rate; NULL for any other rate.
is_second_hand: True where the rate in force was read in a third party's transcription or report.
act: The act in the table acts that signed the rate; NULL where none is recorded.
*/
WITH
ours AS (
    SELECT
        rates.*,
        (
            SELECT count(*)
            FROM findings
            WHERE blocking AND accepted IS NULL
                AND (findings.method = rates.method AND year = application_year OR list_contains(read_by, rates.method))
        ) AS blocking_findings
    FROM rates
)
SELECT
    names.segment,
    application_year,
    coalesce(in_force.wacc_after_tax, offered.wacc_after_tax) AS wacc_after_tax,
    CASE WHEN in_force.source IS NULL THEN offered.wacc_before_tax ELSE in_force.wacc_before_tax END AS wacc_before_tax,
    in_force.source IS NOT NULL AS is_official,
    coalesce(
        in_force.source, 'Ours (' || offered.status || '); no official rate is known',
        'None: no official rate is known, and a finding blocks ours') AS source,
    ours.wacc_after_tax AS our_wacc_after_tax,
    ours.status AS our_status,
    ours.blocking_findings AS our_blocking_findings,
    method,
    CASE WHEN is_official THEN in_force.valid_from ELSE period.valid_from END AS valid_from,
    CASE WHEN is_official THEN in_force.valid_to ELSE period.valid_to END AS valid_to,
    CASE WHEN is_official THEN in_force.period_is_assumed ELSE period.period_is_assumed END AS period_is_assumed,
    in_force.seal, coalesce(in_force.is_second_hand, false) AS is_second_hand, act
FROM ours
LEFT JOIN (SELECT * FROM ours WHERE blocking_findings = 0) offered USING (method, application_year)
FULL JOIN rates_in_force in_force USING (method, application_year)
INNER JOIN run('segment_names') names USING (method)
LEFT JOIN periods_in_force period USING (application_year)
ORDER BY segment DESC, application_year, valid_from
