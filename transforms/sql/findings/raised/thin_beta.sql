-- How much of its sample a beta has, and how much of each firm.
WITH
coverage AS (
    SELECT application_year, beta_coverage.*
    FROM beta_coverage
    INNER JOIN measures_in_use USING (method, reference_year)
    WHERE parameter = 'unlevered_beta'
),
-- The SEC's quarters that we skipped, and that no other source fills.
rejected AS (
    SELECT ticker, date, CASE rejected WHEN no_traded_close() THEN 'unpriced' ELSE 'rejected' END AS cause
    FROM sec_quarters
    ANTI JOIN (SELECT ticker, (date_trunc('quarter', date) + INTERVAL 3 MONTH)::DATE - 1 AS date FROM leverage)
        USING (ticker, date)
    WHERE rejected IS NOT NULL
),
-- The warnings that list firms or years. A row that does not `matter` is only a note.
named AS (
    -- A firm with leverage for under three quarters of the window. It matters under half.
    SELECT
        method, application_year, 'thin_leverage' AS text,
        json_object('name', ticker, 'count', min(leverage_figures)) AS item,
        bool_or(leverage_figures < beta_quarters / 2) AS matters
    FROM used_firms
    WHERE included AND leverage_figures < 0.75 * beta_quarters
    GROUP BY method, application_year, ticker
    UNION ALL
    SELECT method, application_year, 'missing_weeks',
        json_object('name', ticker, 'count', max(market_weeks - weeks)), true
    FROM used_firms
    WHERE included AND weeks < market_weeks
    GROUP BY method, application_year, ticker
    UNION ALL
    -- No firm has an asset share for that year. Where ANEEL has decided it, a control compares the beta with its own.
    SELECT DISTINCT
        method, application_year,
        CASE WHEN (SELECT count(td_share) FROM utilities) > 0 THEN 'utilities_later' ELSE 'equal_weights' END,
        json_object('name', reference_year), reference_year > last_decided_year
    FROM used_firms
    INNER JOIN in_methods USING (method)
    WHERE included AND td_share IS NULL
    UNION ALL
    SELECT method, application_year, cause || '_quarters',
        json_object('name', ticker, 'count', count(DISTINCT date)), true
    FROM used_firms
    INNER JOIN rejected USING (ticker)
    WHERE date BETWEEN beta_start AND beta_end AND weeks > 0
    GROUP BY method, application_year, ticker, cause
    UNION ALL
    -- Leverage was given for a firm that is not on the list.
    SELECT DISTINCT method, application_year, 'unknown_tickers', json_object('name', ticker), true
    FROM coverage
    CROSS JOIN (SELECT ticker FROM leverage EXCEPT SELECT ticker FROM beta_sample)
)
SELECT *, 'unlevered_beta' AS parameter FROM named
UNION ALL BY NAME
-- The beta has under two thirds of the firms that traded in its window.
SELECT
    method, application_year, 'thin_beta' AS text, 'unlevered_beta' AS parameter,
    json_object('firms', firms, 'traded', traded, 'year', reference_year, 'missing', missing::VARCHAR) AS details
FROM coverage
WHERE 3 * firms < 2 * traded
UNION ALL BY NAME
-- Some firms have an asset share, and those that lack one leave too few for a beta.
SELECT
    method, application_year, 'utilities_partial' AS text, 'unlevered_beta' AS parameter,
    json_object('firms', firms, 'of', firms + without_share) AS details
FROM beta_coverage
INNER JOIN application_years USING (method, reference_year)
ANTI JOIN coverage USING (method, application_year, reference_year)
WHERE is_last AND without_share > 0
