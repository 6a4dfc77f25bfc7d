-- Every series that a seal settled, in or out. One row per method and code, with the first seal that settled it and
-- the first that gave it a yield.
WITH
seen AS (
    SELECT method, application_year, code, real_yield
    FROM sealed_series
    WHERE NOT awaits_a_yield(reason_code)
    UNION ALL
    SELECT method, application_year, coalesce(ticker, code), NULL
    FROM (SELECT *, unnest(passed_over) AS code FROM sealed_issuers)
    LEFT JOIN tickers ON code = alias
)
SELECT
    method, code, min(application_year) AS first_seen,
    min(application_year) FILTER (real_yield IS NOT NULL) AS first_priced
FROM seen
SEMI JOIN seals_with_rows USING (method, application_year)
GROUP BY ALL
