-- §4. One row per reference year of a rolling method, with its constants and windows. The rule's
-- models carry its `scenario` along: see scenarios/.
WITH
rules AS (
    SELECT method, reference_year, map(list(parameter), list(value)) AS rule
    FROM rules_in_force
    INNER JOIN in_methods USING (method)
    WHERE family = 'rolling'
    GROUP BY ALL
)
SELECT
    'actual' AS scenario, method, reference_year, year_end(reference_year) AS year_end,
    year_start(reference_year - rule['risk_free_years'] + 1) AS risk_free_start,
    year_start(reference_year - rule['debenture_years'] + 1) AS debenture_start,
    month_end(reference_year - rule['beta_years'], rule['beta_last_month']) + 1 AS beta_start,
    month_end(reference_year, rule['beta_last_month']) AS beta_end,
    4 * rule['beta_years'] AS beta_quarters,
    rule['premium_first_year']::INTEGER AS premium_first_year,
    rule['premium_anchor_year']::INTEGER AS anchor_year,
    rule['premium_anchor'] AS anchor,
    -- The premium reads raw series only between its anchor and its own year.
    year_start(least(reference_year, anchor_year)) AS premium_data_start,
    year_end(greatest(reference_year, anchor_year)) AS premium_data_end,
    rule['us_tax_rate'] AS us_tax_rate,
    rule['min_td_share'] AS min_td_share,
    rule['min_weeks_share'] AS min_weeks_share,
    rule['min_firm_share'] AS min_firm_share,
    rule['curve_max_age_days']::INTEGER AS curve_max_age_days,
    coalesce(rule['whole_di_pre_max_age_days'], curve_max_age_days)::INTEGER AS whole_di_pre_max_age_days
FROM rules
ORDER BY method, reference_year
