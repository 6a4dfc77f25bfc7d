/* table issuance_cost_sample: The issues behind issuance_cost, one row per method, reference year and debenture.
term_days: Calendar days from issue to maturity.
real_yield: Real yield at issue, a fraction a year.
cost_share: Cost over amount, a fraction.
yearly_cost: The yearly cost, a fraction a year.
from_workbook: True where the cost is from ANEEL's workbook, not the analyst's table.
is_transmission: True for a transmission company's issue, which alone counts in the literal reading.
*/
SELECT
    method, reference_year, code, issuer, issue_date, term_days, real_yield, amount, cost_share, yearly_cost,
    from_workbook, is_transmission, sealed_in
FROM reference_years
INNER JOIN issue_costs USING (method)
WHERE yearly_cost IS NOT NULL AND issue_year BETWEEN year(debenture_start) AND reference_year
    AND reference_year BETWEEN since AND until
ORDER BY method, reference_year, code
