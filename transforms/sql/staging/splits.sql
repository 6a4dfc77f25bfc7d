-- One row per ticker and day of a split or spin-off.
SELECT ticker, date, split_ratio FROM prices WHERE split_ratio <> 1
