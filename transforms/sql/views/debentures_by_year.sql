/* view debentures_by_year: The debentures behind each rate as we calculate it from today's data, one row per segment, application year and debenture that counts in the yield of its newest reference year. One that ANEEL lists twice has two rows. debenture_sample also has those that are out.
segment: transmission (whose rate is also quota generation's) or distribution.
real_yield: The real yield at issue, a fraction a year.
is_as_sealed: True where this sample gives the figure of the seal in force. Otherwise the rate in force, if there is one, may rest on other rows or figures.
*/
SELECT
    segment, application_year, code, issuer, issue_date, maturity_date, index, index_share, spread, real_yield,
    is_as_sealed
FROM debenture_sample
INNER JOIN run('newest_figures') USING (method, reference_year)
WHERE included AND parameter = 'debenture_yield'
ORDER BY segment DESC, application_year ASC, issue_date ASC, code ASC
