-- The firms that the analyst added to the beta, and whose prices or leverage are still to come.
WITH
newest_rows AS (
    SELECT ticker, arg_max(td_share, year) AS td_share, count(cik) > 0 AS has_cik FROM utilities GROUP BY ticker
)
SELECT
    ticker, has_cik,
    ticker NOT IN (SELECT ticker FROM prices) AS lacks_prices,
    ticker NOT IN (SELECT ticker FROM leverage) AS lacks_leverage
FROM newest_rows
WHERE NOT list_contains($listed, ticker) AND coalesce(td_share, 1) >= $least_share AND (lacks_prices OR lacks_leverage)
ORDER BY ticker
