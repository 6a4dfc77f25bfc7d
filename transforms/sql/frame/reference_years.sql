-- §4. One row per reference year of a rolling method, with its constants and windows. The rule's
-- models carry its `scenario` along: see scenarios/.
WITH
rules AS (
    SELECT
        method, reference_year, map(list(parameter), list(value)) AS rule,
        map(list(parameter), list(choice)) AS choice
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
    rule['premium_years']::INTEGER AS premium_years,
    coalesce(year_start(reference_year - premium_years + 1), make_date(rule['premium_first_year']::INTEGER, 12, 1))
        AS premium_start,
    -- A window of so many years starts from a mean of no months, at the end of the year before it.
    coalesce(reference_year - premium_years, rule['premium_anchor_year'])::INTEGER AS anchor_year,
    date_diff('month', premium_start, year_end(anchor_year) + 1)::INTEGER AS anchor_months,
    rule['premium_anchor'] AS anchor,
    -- The premium reads raw series only between its anchor and its own year.
    year_start(least(reference_year, anchor_year)) AS premium_data_start,
    year_end(greatest(reference_year, anchor_year)) AS premium_data_end,
    rule['us_tax_rate'] AS us_tax_rate,
    rule['min_td_share'] AS min_td_share,
    rule['min_weeks_share'] AS min_weeks_share,
    rule['min_firm_share'] AS min_firm_share,
    rule['curve_max_age_days']::INTEGER AS curve_max_age_days,
    coalesce(rule['whole_di_pre_max_age_days'], curve_max_age_days)::INTEGER AS whole_di_pre_max_age_days,
    choice['risk_free_statistic'] AS risk_free_statistic,
    choice['risk_free_reading'] AS risk_free_reading,
    weekdays_of(choice['beta_weekday']) AS beta_weekdays,
    rule['beta_floor'] AS beta_floor,
    choice['debenture_statistic'] AS debenture_statistic,
    choice['counts_incentivised'] = 'yes' AS counts_incentivised
FROM rules
ORDER BY method, reference_year
