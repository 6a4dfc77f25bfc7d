-- NTN-B quotes that have only a buying or only a selling rate, and so are out of their day's mean. They are weighed as
-- if the two rates were as far apart as they usually are.
WITH
usual AS (
    SELECT median(sell_rate - buy_rate) AS buy_to_sell FROM ntnb_quotes
),
halves AS (
    SELECT
        date, maturity, coalesce(buy_rate, sell_rate - buy_to_sell) AS buy_rate,
        coalesce(sell_rate, buy_rate + buy_to_sell) AS sell_rate
    FROM tesouro_rows
    ANTI JOIN ntnb_quotes USING (date, maturity)
    CROSS JOIN usual
),
mended_quotes AS (
    SELECT date, maturity, buy_rate, sell_rate FROM ntnb_quotes
    UNION ALL
    SELECT * FROM halves
),
mended_days AS (
    SELECT * FROM run('ntnb_daily', ntnb_quotes := mended_quotes)
),
counted AS (
    SELECT
        method, application_year, parameter, reference_year,
        json_object(
            'quotes', max(count(*)) OVER one_rate, 'bonds', max(count(DISTINCT maturity)) OVER one_rate,
            'days', span(min(min(date)) OVER one_rate, max(max(date)) OVER one_rate)) AS details
    FROM measures_in_use
    INNER JOIN halves ON date BETWEEN window_start AND year_end(reference_year)
    WHERE parameter = 'risk_free'
    GROUP BY method, application_year, parameter, reference_year
    WINDOW one_rate AS (PARTITION BY method, application_year)
)
SELECT method, application_year, 'half_quotes' AS text, parameter, details, 'value' AS kind, reference_year, value
FROM counted
INNER JOIN run('risk_free', ntnb_daily := mended_days, ntnb_quotes := mended_quotes) USING (method, reference_year)
