-- The NTN-B and premium sheets: cells that are no quote, and months that differ from the public series.
WITH
-- Each year's stated risk-free rate, beside the mean of the sheet's sound cells and its number of days.
means AS (
    SELECT year AS reference_year, value AS stated, avg(listed) AS sound, count(*) AS size
    FROM workbook_figures
    CROSS JOIN audit_frame
    INNER JOIN reference_years USING (method)
    INNER JOIN workbook_days ON year = reference_year AND date BETWEEN risk_free_start AND year_end
    WHERE basis = 'reference' AND parameter = 'risk_free'
    GROUP BY ALL
),
-- The cells that are no quote. `added` is how much they would add to the sum of the daily means, if they counted.
faults AS (
    SELECT
        fault, maturity, last_window(year(date), rule['risk_free_years'], last_year) AS reference_year,
        min(date) AS first_day, max(date) AS last_day, min(sheet_row) AS first_row,
        max(coalesce(buy_rate, sell_rate)) AS quote,
        sum(
            (total + coalesce(buy_rate, 0) + coalesce(sell_rate, 0)) / (cells + list_count([buy_rate, sell_rate]))
            - listed
        ) AS added
    FROM workbook_quotes
    LEFT JOIN workbook_days USING (date)
    CROSS JOIN audit_frame
    WHERE fault IS NOT NULL
    GROUP BY ALL
),
-- The days on which the sheet is over half a basis point from Tesouro, by month.
months AS (
    SELECT
        month_of(date) AS month, last_window(year(date), rule['risk_free_years'], last_year) AS reference_year,
        count(*) AS differing, count(*) FILTER (listed IS NULL) AS absent, avg(listed) AS listed, avg(rate) AS rate
    FROM ntnb_daily
    LEFT JOIN workbook_days USING (date)
    CROSS JOIN audit_frame
    WHERE date BETWEEN (SELECT min(date) FROM workbook_days) AND year_end(last_year)
        AND coalesce(abs(rate - workbook_days.listed) > 0.00005, true)
    GROUP BY ALL
)
SELECT
    'T' AS segment, 'stray_quote' AS "check", said('NTN-B {}', maturity) AS about, reference_year,
    'risk_free' AS parameter,
    quote AS published, NULL::DOUBLE AS recomputed,
    -- It matters only if the published mean is nearer to the sheet with it than without.
    CASE WHEN abs(sound + added / size - stated) < abs(sound - stated) THEN -added / size ELSE 0 END AS shift,
    said('sheet ''NTN-B'', row {}', first_row) AS cell,
    CASE
        WHEN first_day = last_day THEN said('{} on {}', fault, first_day)
        ELSE said('{} on {} to {}', fault, first_day, last_day)
    END || said(CASE shift
        WHEN 0 THEN '; the published mean seems to ignore it'
        ELSE '; the published mean seems to count it'
    END) AS message
FROM faults
INNER JOIN means USING (reference_year)
UNION ALL
SELECT
    'T', 'quotes_differ', said('NTN-B in {}', strftime(month, '%Y-%m')), reference_year, 'risk_free', listed, rate,
    (rate - coalesce(listed, sound)) * differing / size, said('sheet ''NTN-B'''),
    said('the mean of {} day(s) is not Tesouro''s; the sheet lacks {} of them', differing, absent)
FROM months
INNER JOIN means USING (reference_year)
UNION ALL
SELECT
    'T', 'month_out_of_order', said('premium in {}', strftime(month, '%Y-%m')), last_year, 'market_premium',
    NULL, NULL, 0,
    said('sheet ''PRM'', row {}', sheet_row),
    said('it does not follow the month in the row above, so twelve rows are not a year')
FROM workbook_premium
CROSS JOIN audit_frame
QUALIFY month <> lag(month) OVER (ORDER BY sheet_row) + INTERVAL 1 MONTH
UNION ALL
SELECT
    'T', 'premium_differs', said('premium in {}', strftime(month, '%Y-%m')), last_year, 'market_premium',
    sheet.stock_return - sheet.bond_yield AS listed, premium,
    (premium - listed) / premium_months(rule['premium_first_year'], last_year),
    said('sheet ''PRM'', row {}', sheet_row), said('the public series give another premium for the month')
FROM workbook_premium sheet
INNER JOIN monthly_premium USING (month)
CROSS JOIN audit_frame
-- Half a percentage point is beyond the usual distance between Bloomberg's series and the public ones.
WHERE abs(premium - listed) > 0.005
