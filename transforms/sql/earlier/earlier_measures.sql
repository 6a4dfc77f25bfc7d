-- One statistic of a series over fixed years, or of a study's firms. One row per method and parameter.
WITH
-- The observations within each window.
inside AS MATERIALIZED (
    SELECT method, reference_year, parameter, statistic, window_start, window_end, date, value
    FROM fixed_windows
    INNER JOIN historical_series USING (series)
    WHERE date BETWEEN window_start AND window_end
),
yearly_means AS (
    SELECT method, parameter, year(date) AS year, avg(value) AS mean FROM inside GROUP BY ALL
),
yearly AS (
    SELECT method, parameter, median(mean) AS median_of_means FROM yearly_means GROUP BY ALL
),
-- A text may round its debt share, to whole percent for example.
steps AS (
    SELECT method, reference_year, value AS step FROM rules_in_force WHERE parameter = 'debt_share_step'
)
SELECT
    method, reference_year, parameter,
    CASE statistic
        WHEN 'mean' THEN avg(value ORDER BY date)
        WHEN 'median' THEN median(value)
        WHEN 'median_of_yearly_means' THEN any_value(median_of_means)
    END AS value,
    window_start, window_end, count(*) AS observations
FROM inside
INNER JOIN yearly USING (method, parameter)
GROUP BY method, reference_year, parameter, statistic, window_start, window_end
UNION ALL
-- The statistics of a study's firms. The credit spread is that of the best rating.
SELECT
    method, reference_year, parameter,
    CASE parameter
        WHEN 'debt_share' THEN round(avg(study_firms.debt_share) / step) / (1 / step)
        WHEN 'unlevered_beta' THEN avg(unlevered_beta)
        WHEN 'credit_spread' THEN arg_min_null(spread, rating_rank)
    END,
    NULL, NULL, count(*)
FROM study_firms
INNER JOIN in_study USING (method, parameter, firm)
INNER JOIN steps USING (method)
WHERE included
GROUP BY method, reference_year, parameter, step
