/* table workbook_quotes: The NTN-B sheet of ANEEL's newest workbook, one row per row and bond.
maturity: The bond's maturity date.
buy_rate: Real yield to buy, a fraction a year.
sell_rate: Real yield to sell, a fraction a year.
fault: Why the cells are no quote; NULL when they are sound.
*/
SELECT
    sheet_row, date, maturity, buy_rate, sell_rate,
    CASE
        WHEN greatest(abs(buy_rate), abs(sell_rate)) > 0.4 THEN 'no plausible yield'
        WHEN date > maturity THEN 'a quote after maturity'
        WHEN buy_rate IS NULL OR sell_rate IS NULL THEN 'half a quote'
        WHEN buy_rate = 0 AND sell_rate = 0 THEN 'zeros for a bond with no quote'
        WHEN sheet_row > min(sheet_row) OVER (PARTITION BY date, maturity) THEN 'a day listed twice'
    END AS fault,
    snapshot_id
FROM landed_workbook_quotes
SEMI JOIN workbook_edition USING (snapshot_id)
