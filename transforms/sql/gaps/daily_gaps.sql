-- One row per stretch of three weekdays or more without a quote, and for the time before and after each series.
WITH
-- A day long before each series and another long after it make its two ends into gaps like any other.
days AS (
    SELECT 'NTN-B' AS series, date FROM ntnb_daily
    UNION ALL SELECT 'EMBI+', date FROM embi
    UNION ALL SELECT unnest(['NTN-B', 'EMBI+']), DATE '1900-01-01'
    UNION ALL SELECT unnest(['NTN-B', 'EMBI+']), DATE '2300-01-01'
),
between_quotes AS (
    SELECT series, lag(date) OVER (PARTITION BY series ORDER BY date) + 1 AS gap_start, date - 1 AS gap_end FROM days
),
long_stretches AS (
    SELECT
        *, weekdays_in(gap_start, gap_end) AS weekdays, year(gap_start) = 1900 AS is_before_the_series,
        year(gap_end) = 2299 AS is_after_the_series
    FROM between_quotes
    WHERE gap_end - gap_start >= 2 AND weekdays >= 3
),
needs AS (
    SELECT method, reference_year, parameter, 'NTN-B' AS series, window_start, window_end
    FROM windows
    WHERE parameter = 'risk_free'
    UNION ALL
    SELECT method, reference_year, parameter, series, window_start, window_end FROM fixed_needs WHERE series = 'EMBI+'
)
SELECT
    method, reference_year, parameter, series, greatest(gap_start, window_start) AS first_day,
    least(gap_end, window_end) AS last_day, weekdays, is_after_the_series AND NOT is_before_the_series AS at_end
FROM long_stretches
INNER JOIN needs USING (series)
WHERE gap_start <= window_end AND gap_end >= window_start
