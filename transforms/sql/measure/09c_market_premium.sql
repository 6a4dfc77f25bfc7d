-- §9c. The market risk premium: the mean of the monthly differences. One row per reference year.
WITH
moved AS (
    SELECT
        scenario, method, reference_year, sum(direction * premium ORDER BY month) AS added_sum,
        sum(direction) AS added_months, max(month) AS last_month
    FROM premium_steps
    INNER JOIN monthly_premium USING (month)
    ANTI JOIN (SELECT scenario, date AS month FROM left_out WHERE kind = 'month') USING (scenario, month)
    WHERE premium IS NOT NULL
    GROUP BY ALL
)
SELECT
    scenario, method, reference_year,
    -- (anchor x its months + added_sum) / (its months + added_months)
    anchored_mean(anchor, anchor_months, added_sum, added_months) AS value,
    least(year_end, last_day(last_month)) AS window_end,
    anchor_months + added_months AS observations
FROM reference_years
INNER JOIN moved USING (scenario, method, reference_year)
