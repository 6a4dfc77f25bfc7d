/* table beta_sample: §8d ii and iii. The beta's sample, one row per method, reference year and firm, excluded firms too.
weeks: Weekly returns that the firm has in the window.
market_weeks: Weekly returns that the S&P 500 has in the window.
leverage_figures: Leverage figures dated in the window; 20 if every quarter has one.
mean_leverage: Mean of net debt over market cap in the window.
us_tax_rate: The US tax rate used to unlever, a fraction.
weight: The firm's share in the mean, a fraction; 0 if it is excluded.
*/
SELECT firm_betas.* EXCLUDE (beta_floor, scenario, last_week, reason_code), en AS reason, reason_code
FROM firm_betas
INNER JOIN in_messages ON code = reason_code
ORDER BY method, reference_year, ticker
