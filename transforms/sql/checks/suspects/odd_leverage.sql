-- Leverage that may be wrong, in a firm that has weight in the beta.
WITH
members AS (
    SELECT DISTINCT method, application_year, ticker, beta_start, beta_end FROM used_firms WHERE included
),
odd_ratios AS (
    SELECT
        *,
        is_far(ratio, neighbours, most_leverage_to_neighbours())
        AND is_far(ratio, coalesce(at_price, neighbours), most_leverage_to_neighbours()) AS is_unlike_neighbours,
        from_analyst AND is_far(ratio, sec, most_leverage_to_filing()) AS is_unlike_filing
    FROM leverage_ratios
    WHERE ratio = 0 OR is_unlike_neighbours OR is_unlike_filing
),
-- Shares are issued in any number, but split by a round one, such as 1.5, 2 or 3. No firm retires 30% of them at once.
share_steps AS (
    SELECT
        ticker, date AS day, shares / lag(shares) OVER firm AS factor,
        is_far(market_cap, lag(market_cap) OVER firm, 1.3) AS market_cap_jumps
    FROM sec_quarters
    SEMI JOIN (SELECT * FROM leverage WHERE NOT from_analyst) USING (ticker, date)
    WINDOW firm AS (PARTITION BY ticker ORDER BY date)
),
odd_steps AS (
    SELECT
        ticker, day, factor, factor < 0.7 AS falls_too_far,
        factor > 1.4 AND abs(2 * factor - round(2 * factor)) < 0.03 * factor AS looks_like_a_split
    FROM share_steps
    WHERE market_cap_jumps AND (falls_too_far OR looks_like_a_split)
),
found AS (
    SELECT
        ticker, date, 'odd_leverage' AS text,
        json_object('ticker', ticker, 'day', date, 'ratio', ratio, 'sec', sec, 'neighbours', neighbours) AS item
    FROM odd_ratios
    UNION ALL
    -- A hidden split spoils the quarters before it, and a wrong count those from it on.
    SELECT
        ticker, date, CASE WHEN looks_like_a_split THEN 'share_jumps' ELSE 'share_drops' END,
        json_object('ticker', ticker, 'day', day, 'factor', factor)
    FROM odd_steps
    INNER JOIN leverage USING (ticker)
    WHERE NOT from_analyst AND CASE WHEN looks_like_a_split THEN date < day ELSE date >= day END
)
SELECT DISTINCT
    method, application_year, text, 'unlevered_beta' AS parameter, item, 'quarter' AS kind, ticker AS member, date
FROM members
INNER JOIN found USING (ticker)
WHERE date BETWEEN beta_start AND beta_end
