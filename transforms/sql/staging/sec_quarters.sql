/* table sec_quarters: Net debt and market cap derived from SEC filings and prices, one row per firm and quarter, rejected ones too.
date: The quarter's last day.
debt: Non-current debt, current maturities and short-term debt, in US dollars.
cash: Cash and equivalents, in US dollars.
shares: Shares outstanding, on the share basis of that day.
traded_close: The last close within a week before the quarter's end, in US dollars as traded.
rejected: Why the quarter is not used; NULL when it is sound.
*/
-- Filings carry scale errors, zeros in bankruptcy and tags that we do not know, so each figure is
-- checked against its neighbours.
WITH
-- The last close of each quarter, if it is within a week of the quarter's end.
closes AS (
    SELECT
        ticker, last_day(date) AS date, arg_max(traded_close, date) AS traded_close
    FROM prices
    WHERE traded_close IS NOT NULL AND month(date) % 3 = 0 AND last_day(date) - date < 7
    GROUP BY ticker, last_day(date)
),
-- The product of the splits after a quarter, which takes a share count back to that day's basis.
later_splits AS (
    SELECT filed.ticker, filed.date, product(split.split_ratio ORDER BY split.date) AS factor
    FROM sec_debt filed
    INNER JOIN prices split ON split.ticker = filed.ticker AND split.date > filed.date AND split.split_ratio <> 1
    GROUP BY ALL
),
-- Debt is odd at twice or half its neighbours', and a share count at 15% beyond them.
checked AS (
    SELECT
        *,
        stands_out(debt, lag(debt IGNORE NULLS) OVER quarters, lead(debt IGNORE NULLS) OVER quarters, 2)
            AS odd_debt,
        -- At either end there is one neighbour, and a real issue of shares must still pass.
        stands_out(
            shares, lag(shares IGNORE NULLS) OVER quarters, lead(shares IGNORE NULLS) OVER quarters,
            CASE WHEN date IN (min(date) OVER firm, max(date) OVER firm) THEN 2 ELSE 1.15 END
        ) AS odd_shares,
        lacks_line(
            debt, states_current_maturities,
            last_value(CASE WHEN states_current_maturities THEN [debt, current_maturities] END IGNORE NULLS)
                OVER quarters
        ) OR lacks_line(
            debt, states_short_term,
            last_value(CASE WHEN states_short_term THEN [debt, short_term] END IGNORE NULLS) OVER quarters
        ) AS absent_tag
    FROM sec_debt
    LEFT JOIN sec_shares USING (ticker, date)
    WINDOW firm AS (PARTITION BY ticker), quarters AS (PARTITION BY ticker ORDER BY date)
)
SELECT
    ticker, date, debt, cash, checked.shares / coalesce(factor, 1) AS shares, traded_close,
    debt - cash AS net_debt, checked.shares / coalesce(factor, 1) * traded_close AS market_cap,
    CASE
        -- PG&E's filings of that time give the same quarter's debt now in full, now as zero.
        WHEN ticker = 'PCG' AND date BETWEEN '2019-01-01' AND '2020-06-30'
            THEN 'filed in bankruptcy, when the debt tags are unreliable'
        WHEN debt IS NULL THEN 'debt is zero or not reported'
        WHEN cash IS NULL THEN 'cash is not reported'
        WHEN checked.shares IS NULL THEN 'no share count of a plausible scale'
        WHEN odd_debt THEN 'debt is out of line with the quarters around it'
        WHEN absent_tag THEN 'debt falls because a line of the quarters before is under no known tag'
        WHEN odd_shares THEN 'the share count is out of line with the quarters around it'
        WHEN traded_close IS NULL THEN no_traded_close()
        WHEN net_debt / market_cap NOT BETWEEN -1 AND 20 THEN 'net debt over market cap is implausible'
    END AS rejected,
    snapshot_id
FROM checked
LEFT JOIN closes USING (ticker, date)
LEFT JOIN later_splits USING (ticker, date)
ORDER BY ticker, date
