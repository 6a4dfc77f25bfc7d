-- The firms that changed their ticker, as the utilities table tells by giving a known CIK another one. One row per
-- ticker and each later ticker of the same firm, which takes its place from the reference year `since`.
WITH
names AS (
    SELECT cik, ticker, min(year) AS since
    FROM (SELECT cik, ticker, year FROM utilities WHERE cik IS NOT NULL UNION ALL SELECT cik, ticker, 0 FROM in_ciks)
    GROUP BY ALL
)
SELECT earlier.ticker AS old_ticker, later.ticker AS new_ticker, later.since
FROM names earlier
INNER JOIN names later USING (cik)
WHERE earlier.since < later.since AND follows_new_tickers()
