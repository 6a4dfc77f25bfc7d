-- Why the unlevered beta moved into a reference year. The firms, weights and leverage are those of the year before,
-- so that only the weeks change: first those that left the window go, and then those that entered come.
WITH
ends AS (
    SELECT
        min(window_start) AS old_start, max(window_start) AS new_start, min(window_end) AS old_end,
        max(window_end) AS new_end
    FROM windows
    WHERE method = $method AND parameter = 'unlevered_beta' AND reference_year BETWEEN $year - 1 AND $year
),
recipe AS (
    SELECT beta_weekdays FROM reference_years WHERE method = $method AND reference_year = $year
),
market AS (
    SELECT
        week_end, weekday, weekly_return AS market_return, week_end < new_start AS leaves,
        week_end > old_end AS enters, beta_weekdays
    FROM weekly_returns
    INNER JOIN ends ON week_end BETWEEN old_start AND new_end
    INNER JOIN recipe ON list_contains(beta_weekdays, weekday)
    WHERE ticker = '^SP500TR' AND weekly_return IS NOT NULL
),
slopes AS (
    SELECT
        ticker, weekday, any_value(weight * unlevered_beta / levered_beta / len(beta_weekdays)) AS share,
        regr_slope(weekly_return, market_return) FILTER (NOT enters) AS of_old_window,
        regr_slope(weekly_return, market_return) FILTER (NOT enters AND NOT leaves) AS of_staying,
        regr_slope(weekly_return, market_return) FILTER (NOT leaves) AS of_new_window
    FROM beta_sample
    INNER JOIN weekly_returns USING (ticker)
    INNER JOIN market USING (week_end, weekday)
    WHERE method = $method AND reference_year = $year - 1 AND included
    GROUP BY ticker, weekday
),
betas AS (
    SELECT
        sum(share * of_old_window) AS old_beta, sum(share * of_staying) AS staying_beta,
        sum(share * of_new_window) AS new_beta
    FROM slopes
),
-- A week weighs in a slope as the square of the market's distance from its mean.
old_weeks AS (
    SELECT *, pow(market_return - avg(market_return) OVER (), 2) AS pull
    FROM market
    WHERE NOT enters AND weekday = list_max(beta_weekdays)
),
weeks AS (
    SELECT
        count(*) FILTER (leaves) AS leaving, count(*) AS in_window, min(week_end) AS first_day,
        max(week_end) FILTER (leaves) AS last_day, sum(pull) FILTER (leaves) / sum(pull) AS variance_share,
        list_sort(list(week_end ORDER BY pull DESC) FILTER (leaves)[:3]) AS heaviest
    FROM old_weeks
)
SELECT *
FROM betas
CROSS JOIN weeks
WHERE staying_beta IS NOT NULL AND new_beta IS NOT NULL AND leaving > 0
