-- One row per reference year of a rolling method, with its rules and windows.
CREATE TEMP TABLE years AS
WITH rules AS (
    SELECT method, year, map(list(parameter), list(value)) AS rule
    FROM rules_in_force JOIN methods USING (method) WHERE family = 'rolling'
    GROUP BY ALL
)
SELECT
    method, year, year_end(year) AS year_end,
    year_start(year - rule['risk_free_years'] + 1) AS risk_free_start,
    year_start(year - rule['debenture_years'] + 1) AS debenture_start,
    last_day(make_date(year - rule['beta_years']::INTEGER, rule['beta_last_month']::INTEGER, 1)) + 1 AS beta_start,
    last_day(make_date(year, rule['beta_last_month']::INTEGER, 1)) AS beta_end,
    4 * rule['beta_years'] AS beta_quarters,
    rule['premium_first_year']::INTEGER AS premium_first_year,
    rule['premium_anchor_year']::INTEGER AS anchor_year,
    rule['premium_anchor'] AS anchor,
    rule['tax_rate'] AS tax_rate,
    rule['us_tax_rate'] AS us_tax_rate,
    rule['depreciation_rate'] AS depreciation_rate,
    rule['debt_to_ebitda'] AS debt_to_ebitda,
    rule['min_td_share'] AS min_td_share,
    rule['min_weeks_share'] AS min_weeks_share,
    rule['curve_max_age_days']::INTEGER AS curve_max_age_days
FROM rules
ORDER BY method, year;

/* table windows: The window that the rule sets, one row per reference year of a rolling method and parameter.
window_start: The window's first day.
window_end: The window's last day, whether or not the data reaches it.
*/
CREATE TABLE windows AS
SELECT method, year AS reference_year, unnest([
    {parameter: 'risk_free', window_start: risk_free_start, window_end: year_end},
    {parameter: 'market_premium', window_start: make_date(premium_first_year, 12, 1), window_end: year_end},
    {parameter: 'unlevered_beta', window_start: beta_start, window_end: beta_end},
    {parameter: 'debenture_yield', window_start: debenture_start, window_end: year_end},
    {parameter: 'issuance_cost', window_start: debenture_start, window_end: year_end}
], recursive := true)
FROM years;
