/* table outlook like rates: Where the rate is heading under outlook_assumptions, one row per method and application year to come. It is no regulatory rate: it never enters rates, and is never sealed.
wacc_after_tax: The real rate after tax. For the year under way it is the provisional rate in rates, so that a year has one figure.
years_ahead: Years after the last one that has a whole rate.
risk_free_known: The share of the newest reference year's window that has data already, a fraction.
beta_known: The same, for the beta.
market_premium_known: The same, for the market premium.
debenture_yield_known: The same, for the debentures.
issuance_cost_known: The same, for the issuance cost.
mean_error: The back-test's mean absolute error so many years ahead, a fraction a year; NULL past three years. For a provisional rate with data to 30 September, that of preview_backtest.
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
),
-- With premises of the user's own, the year under way is projected like the others.
previews AS (
    SELECT * FROM rates WHERE status = 'provisional' AND (SELECT count(*) FROM in_assumptions) = 0
),
projected AS (
    SELECT * FROM previews
    UNION ALL BY NAME
    SELECT * FROM scenario_rates ANTI JOIN previews USING (method, application_year) WHERE purpose = 'outlook'
),
september_errors AS (
    SELECT method, avg(abs(error)) AS september_mean, max(abs(error)) AS september_largest
    FROM preview_backtest
    GROUP BY ALL
),
reach AS (
    SELECT
        method, reference_year + 1 AS application_year,
        min(gap_start) > make_date(reference_year, 9, 30) AS known_to_september
    FROM gaps
    WHERE parameter <> 'issuance_cost'
    GROUP BY method, reference_year
),
ranged AS (
    SELECT
        projected.* EXCLUDE (caveat), years_ahead, share,
        status = 'provisional' AND known_to_september AS reaches_september,
        coalesce(CASE WHEN reaches_september THEN september_mean END, errors.mean_error) AS mean_error,
        coalesce(CASE WHEN reaches_september THEN september_largest END, errors.largest_error) AS largest_error
    FROM projected
    INNER JOIN known USING (method, application_year)
    LEFT JOIN errors USING (method, years_ahead)
    LEFT JOIN reach USING (method, application_year)
    LEFT JOIN september_errors USING (method)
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
    'scenario' AS standing
FROM ranged
INNER JOIN method_caveats USING (method)
ORDER BY method, application_year
