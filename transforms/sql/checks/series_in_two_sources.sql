-- The newest year's series that ANEEL's list does not vouch for, each beside CVM's terms. One row per method,
-- application year and series.
SELECT
    series.*, cvm AS terms, coalesce(has_ticker, false) AS has_two,
    -- CVM may give two rates, and either one counts.
    series.spread + larger(cvm.spread - series.spread, other_spread - series.spread) AS their_spread,
    list_filter([
        CASE WHEN series."index" <> cvm."index" THEN 'index' END,
        CASE WHEN abs(series.spread - their_spread) > 5e-7 OR abs(series.index_share - cvm.index_share) > 5e-7
            THEN 'rate' END,
        CASE WHEN series.incentivised <> cvm.incentivised THEN 'incentive' END,
        CASE WHEN series.issue_date <> cvm.issue_date OR NOT is_same_maturity(series.maturity_date, cvm.maturity_date)
            THEN 'dates' END
    ], LAMBDA each: each IS NOT NULL) AS differences
FROM own_series series
LEFT JOIN cvm_series cvm USING (code)
SEMI JOIN (
    SELECT * FROM debenture_coverage WHERE NOT inside_list) USING (method, reference_year)
WHERE is_last AND sheet_row IS NULL AND reason_code NOT IN ('not_in_list', 'not_transmission')
    AND reference_year IN (issue_year, year(cvm.issue_date))
