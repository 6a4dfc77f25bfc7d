/* view firms_by_year: The US firms behind each rate as we calculate it from today's data, one row per segment, application year and firm that counts in the beta of its newest reference year. beta_sample also has those that are out.
segment: transmission (whose rate is also quota generation's) or distribution.
levered_beta: The slope of the firm's weekly returns on those of the S&P 500.
mean_leverage: The mean of its net debt over its market cap, in the window.
weight: The firm's share in the mean, a fraction.
is_as_sealed: True where this sample gives the figure of the seal in force. Otherwise the rate in force, if there is one, may rest on other rows or figures.
*/
SELECT segment, application_year, ticker, levered_beta, mean_leverage, unlevered_beta, weight, is_as_sealed
FROM beta_sample
INNER JOIN run('newest_figures') USING (method, reference_year)
WHERE included AND parameter = 'unlevered_beta'
ORDER BY segment DESC, application_year ASC, ticker ASC
