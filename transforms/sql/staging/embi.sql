/* table embi: EMBI+ Brazil, one row per day. The series ended on 2024-07-30.
spread: Spread over US Treasuries, a fraction a year.
*/
SELECT date, arg_max(spread, recency) AS spread, arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_embi
INNER JOIN files_embi ON id = snapshot_id
GROUP BY date
ORDER BY date
