/* table preview_backtest: How a preview made on 30 September would have missed, one row per method and application year that is computed with no override.
as_of: The last day of data that the preview was given.
preview: The real rate after tax from that data, a fraction a year.
final: The rate from the whole year's data.
error: preview minus final.
*/
CREATE TABLE preview_backtest AS
WITH cases AS MATERIALIZED (
    SELECT y.*, application_year, make_date(y.year, 9, 30) AS as_of, wacc_after_tax AS final
    FROM rates r JOIN years y ON y.method = r.method AND y.year = application_year - 1
    ANTI JOIN (FROM findings WHERE code = 'override') f ON f.method = r.method AND f.year = application_year
    WHERE status = 'computed'
), risk_free AS (
    SELECT method, year, avg(rate ORDER BY date) AS risk_free
    FROM cases JOIN ntnb_daily ON date BETWEEN risk_free_start AND as_of GROUP BY ALL
), premium AS (
    -- The year's mean, less the months that were still to come.
    SELECT c.method, year, anchored_mean(value, observations, -sum(premium ORDER BY month), -count(*)) AS market_premium
    FROM cases c JOIN parameters p ON (p.method, reference_year, parameter) = (c.method, year, 'market_premium')
    JOIN monthly_premium ON month BETWEEN as_of AND year_end
    GROUP BY c.method, year, value, observations
), firms AS (
    -- The quarter that ends on the day has not been filed yet.
    SELECT c.method, year, weight, b.ticker, unlever(levered_beta, avg(net_debt / market_cap ORDER BY date), b.us_tax_rate) AS beta
    FROM cases c JOIN beta_sample b ON b.method = c.method AND reference_year = year AND included
    JOIN leverage l ON l.ticker = b.ticker AND date >= beta_start AND date < as_of
    GROUP BY c.method, year, weight, b.ticker, levered_beta, b.us_tax_rate
), beta AS (
    SELECT method, year, sum(weight * beta ORDER BY ticker) / sum(weight ORDER BY ticker) AS unlevered_beta FROM firms GROUP BY ALL
), debt AS (
    SELECT
        c.method, year, avg(real_yield ORDER BY code) FILTER (included) AS debenture_yield,
        avg(yearly_cost ORDER BY code) AS known_cost
    FROM cases c JOIN debenture_sample d ON d.method = c.method AND reference_year = year AND issue_date <= as_of
    GROUP BY ALL
), carried AS (
    -- That year's own issuance cost was published only with its dispatch.
    SELECT method, c.year, arg_max(value, p.year) AS carried_cost
    FROM cases c JOIN published_by_reference_year p USING (method)
    WHERE parameter = 'issuance_cost' AND p.year < c.year GROUP BY ALL
), earlier AS (
    SELECT
        method, application_year, count(DISTINCT reference_year) + 1 AS years,
        sum(value ORDER BY reference_year) FILTER (parameter = 'risk_free') AS risk_free_sum,
        sum(value ORDER BY reference_year) FILTER (parameter = 'beta') AS beta_sum,
        sum(value ORDER BY reference_year) FILTER (parameter = 'market_premium') AS premium_sum
    FROM used WHERE NOT is_last GROUP BY ALL
), solved AS (
    SELECT
        *, debt_cost(debenture_yield, coalesce(known_cost, carried_cost), NULL, NULL, NULL) AS cost_of_debt,
        solve_debt_share(
            risk_free, unlevered_beta, market_premium, cost_of_debt, tax_rate, depreciation_rate, debt_to_ebitda
        ) AS debt_share
    FROM cases JOIN risk_free USING (method, year) JOIN premium USING (method, year) JOIN beta USING (method, year)
    JOIN debt USING (method, year) JOIN carried USING (method, year) JOIN earlier USING (method, application_year)
)
SELECT
    method, application_year, as_of,
    wacc(
        capm(
            (risk_free_sum + risk_free) / years, (beta_sum + relever(unlevered_beta, debt_share, tax_rate)) / years,
            (premium_sum + market_premium) / years, NULL),
        cost_of_debt, debt_share, tax_rate
    ) AS preview,
    final, preview - final AS error
FROM solved
ORDER BY method, application_year;
