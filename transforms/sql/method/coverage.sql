-- Every stretch of three weekdays or more without a quote, and the time before and after each series.
CREATE TEMP TABLE daily_gaps AS
WITH days AS (
    SELECT 'NTN-B' AS series, date FROM ntnb_daily
    UNION ALL SELECT 'EMBI+', date FROM embi
    UNION ALL SELECT * FROM unnest(['NTN-B', 'EMBI+']) names, unnest([DATE '1900-01-01', DATE '2300-01-01']) bounds
), steps AS (
    SELECT series, lag(date) OVER (PARTITION BY series ORDER BY date) + 1 AS gap_start, date - 1 AS gap_end FROM days
)
SELECT *, weekdays_in(gap_start, gap_end) AS weekdays, year(gap_end) = 2299 AND year(gap_start) > 1900 AS at_end
FROM steps WHERE weekdays >= 3;

-- Carnival and the like close a market for under a week. At a window's edge one weekday is forgiven:
-- there is no trading on 1 January, nor on the year's last business day.
INSERT INTO holes
SELECT
    method, year, parameter, series, 'no_data', greatest(gap_start, window_start) AS first_day,
    least(gap_end, window_end) AS last_day, at_end
FROM daily_needs JOIN daily_gaps USING (series)
WHERE weekdays > 4 AND weekdays_in(first_day, last_day) > 1;

/* table gaps: What the raw series lack, one row per method, reference year, parameter, series and unbroken stretch.
series: The raw series that falls short.
kind: no_data, bond_missing, short_year, no_curve, no_firms, no_issues or no_holders.
gap_start: The first day missing.
gap_end: The last day missing.
not_yet: True where the series merely stops within the window's last year, which allows a provisional figure.
*/
CREATE TABLE gaps AS
WITH marked AS (
    SELECT *, coalesce(gap_start > 1 + max(gap_end) OVER (earlier ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), true) AS opens
    FROM (SELECT DISTINCT * FROM holes)
    WINDOW earlier AS (PARTITION BY method, year, parameter, series, kind ORDER BY gap_start, gap_end)
), stretches AS (
    SELECT method, year AS reference_year, parameter, series, kind, min(gap_start) AS gap_start, max(gap_end) AS gap_end,
        bool_and(at_end) AS at_end
    FROM (
        SELECT *, sum(opens::INTEGER) OVER (PARTITION BY method, year, parameter, series, kind ORDER BY gap_start, gap_end) AS stretch
        FROM marked
    )
    GROUP BY method, year, parameter, series, kind, stretch
)
SELECT
    method, reference_year, parameter, series, kind, gap_start, gap_end,
    at_end AND coalesce(gap_start > window_end - INTERVAL 1 YEAR + INTERVAL 1 DAY, false) AS not_yet
FROM stretches LEFT JOIN windows USING (method, reference_year, parameter)
ORDER BY ALL;
