-- The firms that counted in the beta of the year before, and that a beta now lacks for want of data. One row per
-- application year, reference year and firm.
WITH
counted AS (
    SELECT method, reference_year, unnest([ticker, new_ticker]) AS ticker, unlevered_beta, td_share
    FROM beta_sample
    LEFT JOIN new_tickers ON ticker = old_ticker AND since = reference_year + 1
    WHERE included
)
SELECT DISTINCT
    method, application_year, used_firms.reference_year, ticker, counted.unlevered_beta AS last_beta,
    coalesce(used_firms.td_share, 1) AS stake
FROM used_firms
INNER JOIN beta_coverage USING (method, reference_year)
INNER JOIN counted USING (method, ticker)
WHERE counted.reference_year = used_firms.reference_year - 1 AND list_contains(missing, ticker)
    AND reason_code IN ('no_prices', 'few_weeks', 'no_leverage')
