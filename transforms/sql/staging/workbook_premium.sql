/* table workbook_premium: The market premium's sheet of ANEEL's newest workbook, one row per month.
month: The month's first day.
index_level: ANEEL's S&P 500 index at the month's end.
stock_return: Its change over the twelve rows before, a fraction.
bond_yield: ANEEL's 10-year Treasury yield, a fraction a year.
*/
SELECT
    sheet_row, month_of(date) AS month, index_level,
    index_level / lag(index_level, 12) OVER (ORDER BY sheet_row) - 1 AS stock_return, bond_yield, snapshot_id
FROM landed_workbook_premium
SEMI JOIN workbook_edition USING (snapshot_id)
ORDER BY sheet_row
