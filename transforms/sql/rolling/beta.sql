/* table weekly_returns: Simple weekly total returns, one row per ticker and week.
week_end: The Friday that ends the week.
total_return_index: The index at the week's last close.
weekly_return: Return on the week before, a fraction; NULL where that week has no close.
*/
CREATE TABLE weekly_returns AS
WITH weeks AS (
    SELECT
        ticker, date + ((iso_weekday - isodow(date) + 7) % 7)::INTEGER AS week_end, max(date) AS last_close,
        arg_max(total_return_index, date) AS total_return_index, arg_max(segment, date) AS segment
    FROM prices, in_scenario
    GROUP BY ticker, week_end
)
SELECT
    ticker, week_end, total_return_index,
    CASE WHEN lag(week_end) OVER series = week_end - 7 AND lag(segment) OVER series = segment
        THEN total_return_index / lag(total_return_index) OVER series - 1
    END AS weekly_return
FROM weeks
WINDOW series AS (PARTITION BY ticker ORDER BY week_end)
-- A series that stops in mid-week has no return for that week.
QUALIFY last_close = week_end OR lead(week_end) OVER series IS NOT NULL
ORDER BY ticker, week_end;

CREATE TEMP TABLE beta_weeks AS
WITH calendar AS (
    SELECT method, year, unnest(generate_series(
        beta_start + ((iso_weekday - isodow(beta_start) + 7) % 7)::INTEGER, beta_end, INTERVAL 7 DAY
    ))::DATE AS week_end
    FROM years, in_scenario
)
SELECT method, year, week_end, weekly_return AS market_return
FROM calendar LEFT JOIN (FROM weekly_returns WHERE ticker = '^SP500TR') USING (week_end);

CREATE TEMP TABLE regressions AS
SELECT
    method, year, ticker, count(*)::INTEGER AS weeks, max(week_end) AS last_week,
    regr_slope(weekly_return, market_return ORDER BY week_end) AS levered_beta
FROM beta_weeks JOIN weekly_returns USING (week_end)
WHERE weekly_return IS NOT NULL AND market_return IS NOT NULL
GROUP BY ALL;

/* table beta_sample: The beta's sample, one row per reference year and firm, excluded firms too.
weeks: Weekly returns that the firm has in the window.
market_weeks: Weekly returns that the S&P 500 has in the window.
leverage_figures: Leverage figures dated in the window; 20 if every quarter has one.
mean_leverage: Mean of net debt over market cap in the window.
us_tax_rate: The US tax rate used to unlever, a fraction.
weight: The firm's share in the mean, a fraction; 0 if it is excluded.
*/
CREATE TABLE beta_sample AS
WITH firms AS (
    SELECT method, year, unnest(beta_firms) AS ticker FROM years JOIN in_methods ON name = method
    UNION
    SELECT method, y.year, ticker FROM years y JOIN utilities u ON u.year <= y.year
), gearing AS (
    SELECT method, year, ticker, count(*)::INTEGER AS figures, avg(net_debt / market_cap ORDER BY date) AS mean_leverage
    FROM years JOIN leverage ON date BETWEEN beta_start AND beta_end
    GROUP BY ALL
), shares AS (
    SELECT method, y.year, ticker, arg_max(td_share, u.year) AS td_share
    FROM years y JOIN utilities u ON u.year <= y.year
    GROUP BY ALL
), market AS (
    SELECT method, year, count(market_return)::INTEGER AS market_weeks FROM beta_weeks GROUP BY ALL
), judged AS (
    SELECT
        *,
        CASE
            WHEN list_contains(excluded, ticker) THEN 'excluded_by_request'
            WHEN td_share < min_td_share THEN 'low_td_share'
            WHEN weeks IS NULL THEN 'no_prices'
            WHEN weeks / market_weeks < min_weeks_share THEN 'few_weeks'
            WHEN figures IS NULL THEN 'no_leverage'
            WHEN td_share IS NULL AND count(td_share) OVER (PARTITION BY method, year) > 0 THEN 'no_td_share'
            ELSE 'included'
        END AS reason_code,
        CASE WHEN reason_code = 'included' THEN coalesce(td_share, 1) ELSE 0 END AS stake
    FROM firms JOIN years USING (method, year) JOIN market USING (method, year)
    LEFT JOIN regressions USING (method, year, ticker)
    LEFT JOIN gearing USING (method, year, ticker)
    LEFT JOIN shares USING (method, year, ticker)
    CROSS JOIN in_scenario
), totals AS (
    SELECT method, year, sum(stake ORDER BY ticker) AS total FROM judged GROUP BY ALL
)
SELECT
    method, year AS reference_year, ticker, coalesce(weeks, 0) AS weeks, market_weeks, levered_beta,
    coalesce(figures, 0) AS leverage_figures, mean_leverage, us_tax_rate,
    unlever(levered_beta, mean_leverage, us_tax_rate) AS unlevered_beta, td_share,
    CASE WHEN stake > 0 THEN stake / total ELSE 0 END AS weight,
    reason_code = 'included' AS included, en AS reason, reason_code
FROM judged JOIN totals USING (method, year) JOIN in_messages ON code = reason_code
ORDER BY method, year, ticker;

INSERT INTO measures
SELECT
    method, year, 'unlevered_beta', sum(weight * unlevered_beta ORDER BY ticker), any_value(beta_start),
    max(last_week), count(*)
FROM (SELECT *, reference_year AS year FROM beta_sample WHERE included)
JOIN years USING (method, year) JOIN regressions USING (method, year, ticker)
GROUP BY method, year;

INSERT INTO holes
WITH reach AS (
    SELECT max(week_end) AS last_week FROM weekly_returns WHERE ticker = '^SP500TR'
), firms_reach AS (
    -- The minimum share of weeks forgives one firm's missing weeks, not stale prices for most of them.
    SELECT method, year, quantile_disc(last_week, 0.5) AS last_week
    FROM (SELECT *, reference_year AS year FROM beta_sample WHERE included)
    JOIN regressions USING (method, year, ticker)
    GROUP BY ALL
)
SELECT method, year, 'unlevered_beta', 'S&P 500', 'no_data', week_end - 6, week_end, coalesce(week_end > last_week, false)
FROM beta_weeks, reach WHERE market_return IS NULL
UNION ALL
SELECT method, year, 'unlevered_beta', 'US utilities', 'no_data', week_end - 6, week_end, true
FROM beta_weeks JOIN firms_reach USING (method, year) WHERE week_end > last_week AND market_return IS NOT NULL
UNION ALL
SELECT method, year, 'unlevered_beta', 'US utilities', 'no_firms', beta_start, beta_end, false
FROM years ANTI JOIN firms_reach USING (method, year)
WHERE (method, year) IN (SELECT (method, year) FROM beta_weeks WHERE market_return IS NOT NULL);
