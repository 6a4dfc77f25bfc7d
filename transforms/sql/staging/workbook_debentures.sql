/* table workbook_debentures: ANEEL's list of debentures, one row per row of its newest workbook.
segment: T (transmission) or D (distribution).
issue_year: The year by which the debenture enters a window.
term_days: Calendar days to maturity, as listed.
pre: DI x Pré at the term, a fraction a year.
dic: DI x IPCA at the term, a fraction a year.
real_yield: The real yield as listed, a fraction a year.
has_usable_terms: False where a term or a curve point is absent or absurd, so that the listed yield is taken as it is.
*/
SELECT
    sheet_row, code, segment, issuer, issue_date, issue_year, maturity_date, term_days, "index",
    CASE WHEN "index" = 'DI' THEN coalesce(nullif(index_share, 0), 1) END AS index_share,
    CASE WHEN "index" = 'DI' THEN coalesce(spread, 0) ELSE spread END AS spread, pre, dic, real_yield, snapshot_id,
    coalesce(CASE "index"
        WHEN 'DI' THEN abs(coalesce(spread, 0)) < 0.3 AND coalesce(index_share, 1) BETWEEN 0 AND 3
            AND pre BETWEEN 0 AND 0.6 AND abs(dic) < 0.3
            -- An empty lookup in a spreadsheet gives 0, which no curve has ever been.
            AND NOT (dic = 0 AND placeholders_are_blank())
        ELSE abs(spread) < 0.3
    END, false) AS has_usable_terms
FROM landed_workbook_debentures
SEMI JOIN workbook_edition USING (snapshot_id)
ORDER BY sheet_row
