/* table workbook_costs: ANEEL's list of issuance costs, one row per row of its newest workbook.
issuer_class: T, GT (generation and transmission), D or H (holding).
real_yield: The real yield as listed, a fraction a year.
cost_share: Cost over amount, a fraction.
term_years: Years to maturity, as listed.
yearly_cost: The yearly cost as listed, a fraction a year.
*/
SELECT
    sheet_row, code, issuer, issuer_class, issue_date, maturity_date, real_yield, amount, cost_share, term_years,
    yearly_cost, snapshot_id
FROM landed_workbook_costs
SEMI JOIN workbook_edition USING (snapshot_id)
ORDER BY sheet_row
