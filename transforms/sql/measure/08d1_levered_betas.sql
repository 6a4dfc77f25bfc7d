-- §8d i. The slope of a firm's weekly returns on the market's. One row per reference year and ticker.
WITH
-- A scenario leaves doubted weeks out of the slope. The firm still has those weeks, so it stays in the sample.
-- A doubt is about a week to Friday, which overlaps two weeks of any other weekday.
doubted AS (
    SELECT DISTINCT scenario, member AS ticker, date + unnest(range(-6, 7))::INTEGER AS week_end, true AS is_doubted
    FROM left_out
    WHERE kind = 'week'
),
by_weekday AS (
    SELECT
        scenario, method, reference_year, ticker, isodow(week_end) AS weekday,
        regr_slope(weekly_return, market_return ORDER BY week_end) FILTER (is_doubted IS NULL) AS slope,
        count(*) AS returns, count(is_doubted) AS doubts, max(week_end) AS last_day
    FROM beta_weeks
    INNER JOIN weekly_returns USING (week_end)
    LEFT JOIN doubted USING (scenario, ticker, week_end)
    WHERE weekly_return IS NOT NULL AND market_return IS NOT NULL
    GROUP BY scenario, method, reference_year, ticker, isodow(week_end)
)
SELECT
    scenario, method, reference_year, ticker, avg(slope ORDER BY weekday) AS levered_beta,
    sum(returns)::INTEGER AS weeks, max(last_day) AS last_week
FROM by_weekday
GROUP BY ALL
-- With most of its weeks doubted, the rest say too little, and the scenario goes without the firm.
HAVING sum(doubts) <= weeks / 2
