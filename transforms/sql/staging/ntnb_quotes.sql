/* table ntnb_quotes: Tesouro Direto's morning quotes of the coupon NTN-B, one row per day and bond. A day that Tesouro's files lack comes from ANEEL's workbook.
maturity: The bond's maturity date.
buy_rate: Real yield to buy, a fraction a year.
sell_rate: Real yield to sell, a fraction a year.
*/
WITH
tesouro AS (
    SELECT * FROM tesouro_rows WHERE is_whole
)
SELECT date, maturity, buy_rate, sell_rate, snapshot_id FROM tesouro
UNION ALL
SELECT date, maturity, buy_rate, sell_rate, snapshot_id
FROM workbook_quotes
ANTI JOIN tesouro USING (date)
WHERE fault IS NULL
ORDER BY date, maturity
