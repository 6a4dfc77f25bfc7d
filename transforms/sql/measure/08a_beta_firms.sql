-- §8a. The US utilities that may enter the beta. One row per reference year and firm.
WITH
-- §8a. Members of the Edison Electric Institute: ANEEL's own sample, and those that the analyst adds.
members AS (
    SELECT scenario, method, reference_year, ticker FROM reference_years INNER JOIN in_firms USING (method)
    UNION
    SELECT scenario, method, reference_year, ticker
    FROM reference_years
    INNER JOIN utilities ON year <= reference_year
),
-- A firm is the same firm under a new ticker, and keeps its share.
shares_given AS (
    SELECT ticker, year, td_share FROM utilities
    UNION ALL
    SELECT new_ticker, year, td_share FROM utilities INNER JOIN new_tickers ON ticker = old_ticker AND year < since
),
-- §8a. The share of assets in transmission and distribution, in the last accounts available.
asset_shares AS (
    SELECT scenario, method, reference_year, ticker, arg_max(td_share, year) AS td_share
    FROM reference_years
    INNER JOIN shares_given ON year <= reference_year
    GROUP BY ALL
),
-- The analyst's decision on a firm holds until a later one.
decided AS (
    SELECT scenario, method, reference_year, ticker, NOT arg_max(counts, year) AS is_taken_out
    FROM reference_years
    INNER JOIN firm_decisions ON year <= reference_year
    GROUP BY ALL
)
SELECT scenario, method, reference_year, ticker, td_share, is_taken_out
FROM members
ANTI JOIN new_tickers ON ticker = old_ticker AND reference_year >= since
LEFT JOIN asset_shares USING (scenario, method, reference_year, ticker)
LEFT JOIN decided USING (scenario, method, reference_year, ticker)
