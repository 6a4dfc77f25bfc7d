/* table outlook_backtest: The outlook as it would have been made in each past February, against what came. One row per method, February and application year, up to three years ahead.
made_in: The application year of that February.
years_ahead: application_year minus made_in.
outlook: The real rate after tax that it gave, a fraction a year.
final: The rate in rates.
error: outlook minus final.
baseline_error: The error of assuming that the rate of made_in stays as it is.
*/
SELECT
    method, made_in, application_year - made_in AS years_ahead, application_year, tried.wacc_after_tax AS outlook,
    came.rate AS final, outlook - final AS error, start_rate - final AS baseline_error
FROM outlook_rates tried
INNER JOIN rates came USING (method, application_year)
INNER JOIN (SELECT method, application_year AS made_in, rate AS start_rate FROM rates) USING (method, made_in)
WHERE status = 'computed' AND NOT is_today
ORDER BY ALL
