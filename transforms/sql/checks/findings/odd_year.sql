-- The new year's series as a whole, where ANEEL's list does not vouch for them: their margin over the
-- NTN-B against the year before's. Since 2018, ANEEL's own has moved by 1.1 points a year at most.
WITH ntnb AS (
    SELECT year(date) AS issue_year, avg(rate) AS rate FROM ntnb_daily GROUP BY ALL
), margins AS (
    SELECT
        method, application_year, reference_year,
        avg(real_yield - rate) FILTER (issue_year = reference_year AND sheet_row IS NULL) AS margin,
        avg(real_yield - rate) FILTER (issue_year = reference_year - 1) AS margin_before,
        count(*) FILTER (issue_year = reference_year AND sheet_row IS NULL) / min(observations) * min(slope) AS slope
    FROM used_series INNER JOIN ntnb USING (issue_year) WHERE is_last AND included GROUP BY ALL
)
SELECT
    method, application_year, 'odd_year' AS text, 'debenture_yield' AS parameter,
    (margin - margin_before) * slope AS effect,
    json_object('year', reference_year, 'margin', margin, 'before', margin_before) AS details
FROM margins WHERE abs(margin - margin_before) > 0.0125 AND abs(effect) > 0.0002
