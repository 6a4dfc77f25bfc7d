-- §7. The risk-free rate: the yield of the coupon NTN-B. One row per reference year.
WITH
-- §7b. January of t-9 to December of t.
days AS (
    SELECT scenario, method, reference_year, risk_free_statistic AS statistic, risk_free_reading, date, rate
    FROM reference_years
    INNER JOIN ntnb_daily ON date BETWEEN risk_free_start AND year_end
    ANTI JOIN (SELECT * FROM left_out WHERE kind = 'day') USING (scenario, date)
),
-- §7c, as ANEEL applies it: the mean of the days.
by_day AS (
    SELECT
        scenario, method, reference_year, statistic, list(rate ORDER BY date) FILTER (statistic <> 'mean') AS figures,
        avg(rate ORDER BY date) AS mean, max(date) AS window_end, count(*) AS observations
    FROM days
    GROUP BY ALL
),
-- §7c, read literally: the mean of each bond, and then the mean of the bonds.
bonds AS (
    SELECT
        scenario, method, reference_year, statistic, maturity, list((buy_rate + sell_rate) / 2 ORDER BY date) AS figures
    FROM days
    INNER JOIN ntnb_quotes USING (date)
    WHERE risk_free_reading = 'literal'
    GROUP BY ALL
),
by_bond AS (
    SELECT
        scenario, method, reference_year,
        avg(coalesce(robust_mean(statistic, figures), list_avg(figures)) ORDER BY maturity) AS literal
    FROM bonds
    GROUP BY scenario, method, reference_year
)
SELECT
    scenario, method, reference_year, coalesce(literal, robust_mean(statistic, figures), mean) AS value, window_end,
    observations, statistic, CASE WHEN literal IS NULL THEN figures END AS figures
FROM by_day
LEFT JOIN by_bond USING (scenario, method, reference_year)
