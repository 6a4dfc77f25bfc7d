-- The series examined for each debenture yield that is checked, one row per application year,
-- reference year and series. `usual_yield` is what such a series yields: the NTN-B of its month, plus the median
-- margin of that year's series and the year before's, in case a whole year is wrong. A short DI series has no
-- bond like it, so its `distance` from the usual yield leaves out what its own curve point explains.
WITH
months AS (
    SELECT month_of(date) AS month, avg(rate) AS ntnb FROM ntnb_daily GROUP BY ALL
),
margins AS (
    SELECT method, issue_year, median(margin) AS usual_margin
    FROM (
        SELECT method, unnest([issue_year, issue_year + 1]) AS issue_year, real_yield - ntnb AS margin
        FROM sample_series
        INNER JOIN months ON month = month_of(issue_date)
        WHERE reason_code = 'included'
            AND until = forever()
    ) GROUP BY ALL
)
SELECT
    application_year, is_last, value AS mean_yield, observations, debenture_sample.*, ntnb,
    ntnb + coalesce(usual_margin, 0) AS usual_yield, coalesce(issue_date, year_end(issue_year)) AS date,
    dic - ntnb AS curve_gap,
    abs(real_yield - usual_yield - coalesce(CASE WHEN is_short_term(term_days) THEN curve_gap END, 0)) AS distance
FROM checked_figures
INNER JOIN debenture_sample USING (method, reference_year)
LEFT JOIN months ON month = month_of(issue_date)
LEFT JOIN margins USING (method, issue_year)
WHERE parameter = 'debenture_yield'
