/* table workbook_premium: The market premium's sheet of ANEEL's newest workbook, one row per month.
month: The month's first day.
index_level: ANEEL's S&P 500 index at the month's end.
stock_return: Its change since the same month of the year before, a fraction.
bond_yield: ANEEL's 10-year Treasury yield, a fraction a year.
*/
SELECT
    sheet_row, month_of(date) AS month, index_level,
    index_level / min(index_level) OVER a_year_before - 1 AS stock_return, bond_yield, snapshot_id
FROM landed_workbook_premium
SEMI JOIN workbook_edition USING (snapshot_id)
WINDOW a_year_before AS (ORDER BY 12 * year(date) + month(date) RANGE BETWEEN 12 PRECEDING AND 12 PRECEDING)
ORDER BY sheet_row
