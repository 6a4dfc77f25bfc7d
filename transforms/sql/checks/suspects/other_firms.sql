-- A new ticker whose history is not the old ticker's, as when a merger's survivor is entered as a mere change of name.
-- It is weighed at the old ticker's beta. With no weeks to compare, it is weighed by leaving the firm out.
WITH
renamed AS (
    SELECT used_firms.*, old_ticker
    FROM used_firms
    INNER JOIN new_tickers ON ticker = new_ticker AND reference_year >= since
    -- Once the window starts after the change, the old history is no part of it.
    WHERE included AND year(beta_start) <= since
),
compared AS (
    SELECT
        method, application_year, reference_year, renamed.ticker, old_ticker, count(*) AS weeks,
        avg((abs(under_new.weekly_return - under_old.weekly_return) > 0.005)::INTEGER) AS unlike_share
    FROM renamed
    INNER JOIN weekly_returns under_new ON under_new.ticker = renamed.ticker
    INNER JOIN weekly_returns under_old ON under_old.ticker = old_ticker AND under_old.week_end = under_new.week_end
    WHERE under_old.weekly_return IS NOT NULL AND under_new.weekly_return IS NOT NULL
        AND under_new.week_end >= beta_start
    GROUP BY ALL
    HAVING weeks >= 10
),
old_slopes AS (
    SELECT method, reference_year, ticker AS old_ticker, levered_beta AS old_slope FROM levered_betas WHERE weeks >= 52
)
SELECT
    method, application_year, CASE WHEN unlike_share IS NULL THEN 'firm_unconfirmed' ELSE 'other_firm' END AS text,
    'unlevered_beta' AS parameter, json_object('new', ticker, 'old', old_ticker) AS details,
    CASE WHEN old_slope IS NULL THEN 'firm' ELSE 'value' END AS kind, ticker AS member, reference_year,
    mean_beta + weight * (unlever(old_slope, mean_leverage, us_tax_rate) - unlevered_beta) AS value
FROM renamed
LEFT JOIN compared USING (method, application_year, reference_year, ticker, old_ticker)
LEFT JOIN old_slopes USING (method, reference_year, old_ticker)
WHERE coalesce(unlike_share > 0.25, true)
