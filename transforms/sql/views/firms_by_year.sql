/* view firms_by_year: The US firms behind each rate as we calculate it from today's data, one row per segment, application year and firm that counts in the beta of its newest reference year. beta_sample also has those that are out.
segment: transmission (whose rate is also quota generation's) or distribution.
levered_beta: The slope of the firm's weekly returns on those of the S&P 500.
mean_leverage: The mean of its net debt over its market cap, in the window.
weight: The firm's share in the mean, a fraction.
is_as_sealed: True where this sample gives the figure of the seal in force. Otherwise the rate in force, if there is one, may rest on other rows or figures.
*/
SELECT
    segment, application_year, ticker, levered_beta, mean_leverage, unlevered_beta, weight,
    EXISTS(
        SELECT 1
        FROM sealed_figures sealed
        WHERE (sealed.method, sealed.application_year, sealed.reference_year, sealed.parameter)
            = (ours.method, ours.application_year, ours.reference_year, ours.parameter)
            AND binds AND abs(sealed.value - ours.value) < 1e-12) AS is_as_sealed
FROM beta_sample
INNER JOIN yearly_figures ours USING (method, reference_year)
SEMI JOIN rates USING (method, application_year)
INNER JOIN run('segment_names') USING (method)
WHERE included AND is_last AND parameter = 'unlevered_beta' AND origin = 'computed'
ORDER BY segment DESC, application_year ASC, ticker ASC
