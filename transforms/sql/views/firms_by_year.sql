/* view firms_by_year: The US firms behind each rate of ours, one row per segment, application year and firm that counts in the beta of its newest reference year. beta_sample also has those that are out.
segment: transmission (whose rate is also quota generation's) or distribution.
levered_beta: The slope of the firm's weekly returns on those of the S&P 500.
mean_leverage: The mean of its net debt over its market cap, in the window.
weight: The firm's share in the mean, a fraction.
*/
SELECT segment, application_year, ticker, levered_beta, mean_leverage, unlevered_beta, weight
FROM beta_sample
INNER JOIN (SELECT method, application_year, application_year - 1 AS reference_year FROM rates)
    USING (method, reference_year)
INNER JOIN run('segment_names') USING (method)
SEMI JOIN (SELECT * FROM yearly_figures WHERE parameter = 'unlevered_beta' AND origin = 'computed')
    USING (method, application_year, reference_year)
WHERE included
ORDER BY segment DESC, application_year ASC, ticker ASC
