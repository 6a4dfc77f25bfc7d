/* table preview_backtest: How a preview made on 30 September would have missed, one row per method and application year that is computed with no override. The earlier reference years are those of the final rate.
as_of: The last day of data that the preview was given.
preview: The real rate after tax from that data, a fraction a year.
final: The rate from the whole year's data.
error: preview minus final.
*/
WITH cases AS MATERIALIZED (
    SELECT years.*, application_year, make_date(reference_year, 9, 30) AS as_of, wacc_after_tax AS final
    FROM (SELECT *, application_year - 1 AS reference_year FROM rates WHERE status = 'computed')
    INNER JOIN reference_years years USING (method, reference_year)
    ANTI JOIN (SELECT * FROM yearly_figures WHERE origin = 'override') USING (method, application_year)
    ANTI JOIN (SELECT * FROM rate_components WHERE origin = 'override') USING (method, application_year)
), firms AS (
    -- The quarter that ends on the day has not been filed yet.
    SELECT method, application_year, weight, unlever(levered_beta, avg(net_debt / market_cap), firm.us_tax_rate) AS beta
    FROM cases INNER JOIN beta_sample firm USING (method, reference_year) INNER JOIN leverage USING (ticker)
    WHERE included AND date >= beta_start AND date < as_of
    GROUP BY method, application_year, ticker, weight, levered_beta, firm.us_tax_rate
), yields AS (
    SELECT method, application_year, avg(real_yield) AS value
    FROM cases INNER JOIN debenture_sample USING (method, reference_year)
    WHERE included AND coalesce(issue_date <= as_of, issue_year < reference_year) GROUP BY ALL
), costs AS (
    SELECT method, application_year, avg(yearly_cost) AS value
    FROM cases INNER JOIN issuance_cost_sample USING (method, reference_year) WHERE issue_date <= as_of GROUP BY ALL
), so_far AS MATERIALIZED (
    SELECT method, application_year, 'risk_free' AS parameter, avg(rate) AS value
    FROM cases INNER JOIN ntnb_daily ON date BETWEEN risk_free_start AND as_of GROUP BY ALL
    UNION ALL
    -- The year's mean, less the months that were still to come.
    SELECT method, application_year, parameter, anchored_mean(value, observations, -sum(premium), -count(*))
    FROM cases INNER JOIN parameters USING (method, reference_year)
    INNER JOIN monthly_premium ON month BETWEEN as_of AND year_end
    WHERE parameter = 'market_premium' GROUP BY method, application_year, parameter, value, observations
    UNION ALL
    SELECT method, application_year, 'unlevered_beta', sum(weight * beta) / sum(weight) FROM firms GROUP BY ALL
    UNION ALL
    SELECT method, application_year, 'debenture_yield', value FROM yields
    UNION ALL
    SELECT method, application_year, 'activity_premium', yields.value - base.value
    FROM yields INNER JOIN in_methods USING (method)
    INNER JOIN (SELECT method AS based_on, application_year, value FROM yields) base USING (based_on, application_year)
    UNION ALL
    -- With no rows, the year before's: that year's own cost was published only with its dispatch.
    SELECT
        method, application_year, 'issuance_cost',
        coalesce(min(costs.value), arg_max(printed.value, printed.reference_year))
    FROM cases LEFT JOIN costs USING (method, application_year)
    INNER JOIN published_by_reference_year printed USING (method)
    WHERE parameter = 'issuance_cost' AND printed.reference_year < cases.reference_year GROUP BY ALL
), trials AS MATERIALIZED (
    SELECT
        method || '|' || application_year AS method, application_year, reference_year, is_last, parameter,
        CASE WHEN is_last THEN coalesce(so_far.value, whole.value) ELSE whole.value END AS value
    FROM trial_inputs whole SEMI JOIN cases USING (method, application_year)
    LEFT JOIN so_far USING (method, application_year, parameter) WHERE NOT (is_last AND is_solved)
)
SELECT cases.method, cases.application_year, as_of, wacc_after_tax AS preview, final, preview - final AS error
FROM cases INNER JOIN rerun('trial_rates') trial ON trial.method = cases.method || '|' || cases.application_year
ORDER BY ALL
