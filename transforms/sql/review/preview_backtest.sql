/* table preview_backtest: How a preview made on 30 September would have missed, one row per method and application year that is computed with no override. The earlier reference years are those of the final rate.
as_of: The last day of data that the preview was given.
preview: The real rate after tax from that data, a fraction a year.
final: The rate from the whole year's data.
error: preview minus final.
*/
SELECT
    method, application_year, as_of, tried.wacc_after_tax AS preview, rate AS final, preview - final AS error
FROM scenario_rates tried
INNER JOIN rates USING (method, application_year)
INNER JOIN (SELECT DISTINCT scenario, date AS as_of FROM scenario_changes WHERE kind = 'cut') USING (scenario)
ANTI JOIN (SELECT * FROM yearly_figures WHERE origin = 'override') USING (method, application_year)
ANTI JOIN (SELECT * FROM rate_components WHERE origin = 'override') USING (method, application_year)
WHERE purpose = 'preview' AND status = 'computed'
ORDER BY ALL
