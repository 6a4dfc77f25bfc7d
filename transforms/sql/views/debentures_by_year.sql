/* view debentures_by_year: The debentures behind each rate of ours, one row per segment, application year and debenture that counts in the yield of its newest reference year. One that ANEEL lists twice has two rows. debenture_sample also has those that are out.
segment: transmission (whose rate is also quota generation's) or distribution.
real_yield: The real yield at issue, a fraction a year.
*/
SELECT
    segment, application_year, code, issuer, issue_date, maturity_date, index, index_share, spread, real_yield
FROM debenture_sample
INNER JOIN (SELECT method, application_year, application_year - 1 AS reference_year FROM rates)
    USING (method, reference_year)
INNER JOIN run('segment_names') USING (method)
SEMI JOIN (SELECT * FROM yearly_figures WHERE parameter = 'debenture_yield' AND origin = 'computed')
    USING (method, application_year, reference_year)
WHERE included
ORDER BY segment DESC, application_year ASC, issue_date ASC, code ASC
