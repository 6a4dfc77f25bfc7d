/* table study_firms: The firm tables printed in an earlier study, one row per method, parameter and firm.
firm: The firm's name.
debt_share: Debt over total capital as printed, a fraction.
unlevered_beta: Unlevered here, from the printed beta and debt share.
rating: Moody's rating.
included: False only where a what-if excludes the firm.
*/
SELECT
    s.method, s.parameter, firm, debt_share, levered_beta,
    unlever(levered_beta, debt_share / (1 - debt_share), tax.value) AS unlevered_beta, rating,
    NOT list_contains(excluded, upper(firm)) AS included
FROM in_study s
LEFT JOIN rules_in_force tax ON tax.method = s.method AND tax.parameter = 'us_tax_rate'
CROSS JOIN in_scenario
ORDER BY s.method, s.parameter, firm
