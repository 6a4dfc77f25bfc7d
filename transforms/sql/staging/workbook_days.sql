-- The sound quotes of the workbook's NTN-B sheet, one row per day.
SELECT date, sum(buy_rate + sell_rate) AS total, 2 * count(*) AS cells, total / cells AS listed
FROM workbook_quotes
WHERE fault IS NULL
GROUP BY date
