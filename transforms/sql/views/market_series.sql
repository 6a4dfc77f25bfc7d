/* view market_series: The US Treasury yield, US CPI, the S&P 500, EMBI+ Brazil and the NTN-B, one row per series and date. `wacc ingest` fetches all five.
series: ust10 (the 10-year Treasury yield), us_cpi (monthly), sp500_total_return, embi_brazil (which ended on 2024-07-30) or ntnb (the mean real yield of the coupon NTN-Bs).
value: The observation, in its unit.
unit: "fraction a year", or an index and its base. Compare two levels of an index only if their unit is the same.
source: The publisher, and the name of its series.
inflation: For us_cpi, the rise of the index over the 12 months to this one, a fraction. NULL for the other series.
*/
WITH
cpi AS (
    SELECT date, value FROM fred_series WHERE series = 'CPIAUCNS'
),
ntnb_sources AS (
    SELECT date, min(source) AS source FROM ntnb_quotes INNER JOIN snapshots USING (snapshot_id) GROUP BY date
)
SELECT 'ust10' AS series, date, value, 'fraction a year' AS unit, 'fred, DGS10' AS source, NULL::DOUBLE AS inflation
FROM fred_series
WHERE fred_series.series = 'DGS10'
UNION ALL
SELECT 'us_cpi', cpi.date, cpi.value, 'index, 1982-84 = 100', 'fred, CPIAUCNS', cpi.value / year_before.value - 1
FROM cpi
LEFT JOIN cpi year_before ON year_before.date = make_date(year(cpi.date) - 1, month(cpi.date), 1)
UNION ALL
-- Where two files share no day, their levels cannot be joined, and the later one has a base of its own.
SELECT
    'sp500_total_return', date, total_return_index, 'index, base ' || (segment + 1),
    source || CASE WHEN stand_in THEN ', the fund SPY in place of the index' ELSE ', ^SP500TR' END, NULL
FROM prices
INNER JOIN snapshots USING (snapshot_id)
WHERE ticker = '^SP500TR'
UNION ALL
SELECT 'embi_brazil', date, spread, 'fraction a year', 'ipeadata, EMBI+ Brazil', NULL
FROM embi
UNION ALL
SELECT 'ntnb', date, rate, 'fraction a year', source || ', NTN-B', NULL
FROM ntnb_daily
INNER JOIN ntnb_sources USING (date)
ORDER BY series, date
