-- §7. The risk-free rate: the yield of the coupon NTN-B. One row per reference year.
WITH
-- §7b. January of t-9 to December of t.
days AS (
    SELECT scenario, method, reference_year, date, rate
    FROM reference_years
    INNER JOIN ntnb_daily ON date BETWEEN risk_free_start AND year_end
    ANTI JOIN (SELECT * FROM left_out WHERE kind = 'day') USING (scenario, date)
),
-- §7c, as ANEEL applies it: the mean of the days.
by_day AS (
    SELECT
        scenario, method, reference_year, avg(rate ORDER BY date) AS value, max(date) AS window_end,
        count(*) AS observations
    FROM days
    GROUP BY ALL
),
-- §7c, read literally: the mean of each bond, and then the mean of the bonds.
bonds AS (
    SELECT scenario, method, reference_year, maturity, avg((buy_rate + sell_rate) / 2) AS rate
    FROM days
    INNER JOIN in_scenario ON reading = 'literal'
    INNER JOIN ntnb_quotes USING (date)
    GROUP BY ALL
),
by_bond AS (
    SELECT scenario, method, reference_year, avg(rate ORDER BY maturity) AS value
    FROM bonds
    GROUP BY ALL
)
SELECT scenario, method, reference_year, coalesce(by_bond.value, by_day.value) AS value, window_end, observations
FROM by_day
LEFT JOIN by_bond USING (scenario, method, reference_year)
