/* table debenture_sample: The debenture samples, one row per method, reference year and debenture issued in its window that ANEEL lists, that a company of the segment issued, or that an analyst's table names, excluded ones too. A debenture that ANEEL lists twice has two rows.
term_days: Calendar days from issue to maturity.
pre: DI x Pré at the term, a fraction a year; NULL where it is not needed.
dic: DI x IPCA at the term, a fraction a year; NULL where it is not needed.
proxy_curve: True where a curve is from the analyst's table, not B3's.
stated_real_yield: A real yield that the analyst or the list states, and that is not recomputed, a fraction a year.
real_yield: Real yield at issue, a fraction a year.
yearly_cost: The yearly cost of the issue, a fraction a year. Not NULL means that it counts in issuance_cost, whose whole sample is issuance_cost_sample.
included: True where the debenture counts in debenture_yield.
issuer_reason: What decided whether the issuer is of the method's segment.
issuer_reason_code: The same, as a stable code.
from_analyst: True where the terms are from the analyst's debentures table.
issue_year: The year by which the debenture enters a window.
sheet_row: Its row in ANEEL's list; NULL for a debenture from the register or the analyst.
*/
WITH
costs AS (
    SELECT
        method, reference_year, code, min(amount) AS amount, min(amount * cost_share) AS cost,
        min(yearly_cost) AS yearly_cost
    FROM reference_years
    INNER JOIN issue_costs USING (method)
    WHERE reference_year BETWEEN since AND until
    GROUP BY ALL
)
SELECT
    method, reference_year, series.code, issuer, cnpj, issue_date, maturity_date, term_days::BIGINT AS term_days,
    "index",
    index_share, spread, incentivised, pre, dic, proxy_curve, stated_real_yield, real_yield,
    coalesce(own.amount, costs.amount) AS amount, coalesce(own.cost, costs.cost) AS cost, yearly_cost,
    reason_code = 'included' AS included, why.en AS reason, reason_code, basis.en AS issuer_reason,
    issuer_reason_code, from_analyst, series.snapshot_id, issue_year, sheet_row, sealed_in
FROM reference_years
INNER JOIN sample_series series USING (method)
LEFT JOIN costs USING (method, reference_year, code)
LEFT JOIN issuance_costs own USING (code)
INNER JOIN in_messages why ON why.code = reason_code
INNER JOIN in_messages basis ON basis.code = issuer_reason_code
WHERE issue_year BETWEEN year(debenture_start) AND reference_year AND reference_year BETWEEN since AND until
ORDER BY method, reference_year, series.code, sheet_row
