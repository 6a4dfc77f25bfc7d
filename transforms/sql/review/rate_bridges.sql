/* table rate_bridges: A rate's difference from another, split by component whatever the order (Shapley values), one row per method, application year, comparison and component. The parts add up to the difference.
comparison: published (from the regulator's rate to ours), recomputed (from the regulator's rate to that of recomputed_rates), previous_year (from our recomputation of the year before) or in_force (from the figures with which the year before was settled).
parameter: The component; or printed_rounding, for what the printed components leave unexplained in the printed rate.
before: The regulator's or the previous year's value.
after: Our value for this year.
contribution: The component's part in the difference of the rate, a fraction a year.
*/
WITH
parts AS (
    SELECT unnest(pair), parameter, before, after, contribution FROM contributions
),
totals AS (
    SELECT method, application_year, 'published' AS comparison, rate, wacc_after_tax FROM rates
    UNION ALL
    SELECT method, application_year, 'recomputed', rate, wacc_after_tax FROM recomputed_rates
),
-- Our rate less all the parts is the rate that the printed components give. The printed rate may differ from it.
rounding AS (
    SELECT
        totals.method, application_year, comparison, 'printed_rounding', value,
        rate - sum(contribution ORDER BY parts.parameter) AS at_printed, at_printed - value
    FROM totals
    INNER JOIN parts USING (method, application_year, comparison)
    INNER JOIN published
        ON (published.method, basis, year) = (totals.method, 'application', application_year)
        AND published.parameter = CASE WHEN wacc_after_tax IS NULL THEN 'cost_of_equity' ELSE 'wacc_after_tax' END
    GROUP BY totals.method, application_year, comparison, value, rate
)
SELECT method, application_year, comparison, parameter, before, after, contribution
FROM (SELECT * FROM parts UNION ALL SELECT * FROM rounding) INNER JOIN in_figures USING (parameter)
ORDER BY method, application_year, comparison, position
