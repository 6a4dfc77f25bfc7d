/* table fred_series: FRED's series, one row per series and date.
series: FRED's identifier: DGS10 (daily), GS10 or CPIAUCNS (monthly).
value: A yield as a fraction a year, or the price index (1982-84 = 100).
*/
SELECT series, date, arg_max(value, recency) AS value, arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_fred
INNER JOIN files_fred ON id = snapshot_id
GROUP BY series, date
ORDER BY series, date
