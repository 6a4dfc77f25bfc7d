/* table windows: The window that the rule sets, one row per reference year of a rolling method and parameter.
window_start: The window's first day.
window_end: The window's last day, whether or not the data reaches it.
*/
SELECT method, reference_year, unnest([
    { 'parameter': 'risk_free', 'window_start': risk_free_start, 'window_end': year_end },
    { 'parameter': 'market_premium', 'window_start': premium_start, 'window_end': year_end },
    { 'parameter': 'unlevered_beta', 'window_start': beta_start, 'window_end': beta_end },
    { 'parameter': 'debenture_yield', 'window_start': debenture_start, 'window_end': year_end },
    { 'parameter': 'issuance_cost', 'window_start': debenture_start, 'window_end': year_end }
], recursive := true)
FROM reference_years
