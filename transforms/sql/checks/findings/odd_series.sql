-- Daily rates that no market gave: a quote far from its other side, or from the day before.
WITH quotes AS (
    SELECT
        date, buy_rate, sell_rate, snapshot_id,
        sell_rate - lag(sell_rate) OVER (PARTITION BY maturity ORDER BY date) AS step
    FROM ntnb_quotes
), odd AS (
    -- At most, buy has been 0.12 points from sell; a bond has stepped by 2.9 in a day, all bonds by 1.3, and DGS10 by 0.5.
    SELECT 'risk_free' AS parameter, 'NTN-B' AS series, date, snapshot_id FROM quotes
    GROUP BY date, snapshot_id HAVING max(abs(buy_rate - sell_rate)) > 0.01 OR max(abs(step)) > 0.04
        OR abs(avg(step)) > 0.015
    UNION ALL
    SELECT 'market_premium', series, date, snapshot_id FROM fred_series WHERE series = 'DGS10' AND year(date) > 1999
    QUALIFY abs(value - lag(value) OVER (ORDER BY date)) > 0.01
), spans AS (
    SELECT
        method, application_year, parameter,
        CASE parameter WHEN 'market_premium' THEN year_start(least(reference_year, anchor_year))
            ELSE window_start END AS first_day,
        CASE parameter WHEN 'market_premium' THEN year_end(greatest(reference_year, anchor_year))
            ELSE year_end END AS last_day
    FROM used INNER JOIN reference_years USING (method, reference_year)
    WHERE parameter IN ('risk_free', 'market_premium')
), quoted AS (
    SELECT maturity, min(date) AS first_quote, max(date) AS last_quote FROM ntnb_quotes GROUP BY maturity
), absent AS (
    -- A bond that Tesouro is known to have quoted in the window, with no quote in it at all.
    SELECT DISTINCT method, application_year, maturity
    FROM spans INNER JOIN in_bonds USING (method) LEFT JOIN quoted USING (maturity)
    WHERE parameter = 'risk_free' AND quoted_since < least(last_day, (SELECT max(date) FROM ntnb_daily))
        AND maturity > first_day + 90
        AND NOT coalesce(first_quote <= last_day AND last_quote >= first_day, false)
)
SELECT
    method, application_year, 'odd_quotes' AS text, parameter,
    json_object(
        'series', series, 'days', list_sort(list(DISTINCT date)),
        'files', list_sort(list(DISTINCT file_label(source, name, snapshot_id)))) AS details
FROM spans INNER JOIN odd USING (parameter) INNER JOIN snapshots USING (snapshot_id)
WHERE date BETWEEN first_day AND last_day
GROUP BY method, application_year, parameter, series
UNION ALL BY NAME
SELECT method, application_year, 'bonds_absent' AS text, 'risk_free' AS parameter, json_object('day', maturity) AS item
FROM absent
UNION ALL BY NAME
SELECT
    method, application_year, 'short_gap' AS text, json_object('series', series) AS details,
    json_object('days', span(first_day, last_day)) AS item
FROM used INNER JOIN daily_gaps USING (method, reference_year, parameter) WHERE weekdays <= 4
UNION ALL BY NAME
SELECT
    method, application_year, 'index_stand_in' AS text,
    json_object('days', count(DISTINCT date), 'first', min(date), 'last', max(date)) AS details
FROM used INNER JOIN reference_years USING (method, reference_year)
INNER JOIN (SELECT date FROM prices WHERE stand_in)
    ON date BETWEEN least(beta_start, year_start(anchor_year)) AND year_end(greatest(reference_year, anchor_year))
WHERE parameter IN ('market_premium', 'unlevered_beta')
GROUP BY method, application_year
