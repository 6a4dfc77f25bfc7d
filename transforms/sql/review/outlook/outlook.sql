/* table outlook like rates: Where the rate is heading under outlook_assumptions, one row per method and application year to come. It is no regulatory rate: it never enters rates, and is never sealed.
wacc_after_tax: The real rate after tax. For the year under way, the premises fill the days to come, so it is not the provisional rate in rates.
years_ahead: Years after the last one that has a whole rate.
risk_free_known: The share of the newest reference year's window that has data already, a fraction.
beta_known: The same, for the beta.
market_premium_known: The same, for the market premium.
debenture_yield_known: The same, for the debentures.
issuance_cost_known: The same, for the issuance cost.
mean_error: The back-test's mean absolute error so many years ahead, a fraction a year; NULL past three years.
largest_error: Its largest absolute error.
low: The rate after tax, less the largest error.
high: The rate after tax, plus the largest error.
standing: Always scenario, since it is no rate in force.
*/
WITH
known AS (
    SELECT
        method, reference_year + 1 AS application_year, application_year - made_in AS years_ahead,
        map(list(parameter), list(known_share)) AS share
    FROM outlook_inputs
    INNER JOIN outlook_starts USING (start, method)
    WHERE is_today
    GROUP BY method, reference_year, made_in
),
errors AS (
    SELECT method, years_ahead, avg(abs(error)) AS mean_error, max(abs(error)) AS largest_error
    FROM outlook_backtest
    GROUP BY ALL
)
SELECT
    method, application_year, years_ahead, risk_free, beta, market_premium, activity_premium, cost_of_equity,
    debenture_yield, issuance_cost, cost_of_debt, debt_share, tax_rate, wacc_after_tax, wacc_before_tax,
    share['risk_free'] AS risk_free_known,
    share['unlevered_beta'] AS beta_known,
    share['market_premium'] AS market_premium_known,
    share['debenture_yield'] AS debenture_yield_known,
    share['issuance_cost'] AS issuance_cost_known,
    mean_error, largest_error, caveat, wacc_after_tax - largest_error AS low, wacc_after_tax + largest_error AS high,
    'scenario' AS standing, extra_premium, covariance
FROM outlook_rates
INNER JOIN known USING (method, application_year)
LEFT JOIN errors USING (method, years_ahead)
INNER JOIN method_caveats USING (method)
WHERE is_today
ORDER BY method, application_year
