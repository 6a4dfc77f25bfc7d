/* table acts: What ANEEL signed, as the analyst recorded it, one row per segment, application year and act.
segment: transmission or distribution.
act: The act's name and number.
wacc_after_tax: The real rate after tax that it fixed, a fraction a year.
wacc_before_tax: The same, before tax; NULL where it gives none.
valid_from: The first day in force.
valid_to: The last day in force.
act_date: The day on which it was signed.
*/
SELECT
    segment, application_year, act, wacc_after_tax, wacc_before_tax, valid_from, valid_to, act_date, note, snapshot_id
FROM landed_acts
ORDER BY segment DESC, application_year, valid_from, act
