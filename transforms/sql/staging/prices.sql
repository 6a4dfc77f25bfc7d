/* table prices: Daily prices of the US utilities and of the S&P 500 total return (^SP500TR), one row per ticker and day.
total_return_index: Close with dividends reinvested. Only ratios within one segment have meaning.
segment: Goes up by one where two snapshots meet and no snapshot holds both days.
traded_close: Close in US dollars as traded on the day, where the source gives it.
split_ratio: New shares per old share on the day of a split or spin-off, otherwise 1.
stand_in: True where SPY stands in for the index.
*/
SELECT
    p.ticker, p.date, adjusted_close * coalesce(scale, 1) AS total_return_index,
    coalesce(segment, 0)::INTEGER AS segment, traded_close, split_ratio, stand_in, snapshot_id
FROM chosen_prices p
INNER JOIN price_snapshots USING (recency)
LEFT JOIN price_runs r ON r.ticker = p.ticker AND p.date >= r.starts AND p.date < r.ends
ORDER BY p.ticker, p.date
