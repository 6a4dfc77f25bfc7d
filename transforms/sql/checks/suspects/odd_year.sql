-- The new year's series as a whole, where ANEEL's list does not vouch for them: their margin over the
-- NTN-B against the year before's.
WITH
margins AS (
    SELECT
        *, issue_year = reference_year AND sheet_row IS NULL AS is_new,
        avg(real_yield - yearly.rate) FILTER (issue_year = reference_year AND sheet_row IS NULL) OVER same AS margin,
        avg(real_yield - yearly.rate) FILTER (issue_year = reference_year - 1) OVER same AS margin_before
    FROM used_series
    INNER JOIN (SELECT year(date) AS issue_year, avg(rate) AS rate FROM ntnb_daily GROUP BY ALL) yearly
        USING (issue_year)
    WHERE is_last AND included
    WINDOW same AS (PARTITION BY method, application_year)
)
SELECT
    method, application_year, 'odd_year' AS text, 'debenture_yield' AS parameter,
    json_object('year', reference_year, 'margin', margin, 'before', margin_before) AS details, 'series' AS kind,
    code AS member, date, real_yield - (margin - margin_before) AS value
FROM margins
WHERE is_new AND abs(margin - margin_before) > largest_margin_change()
