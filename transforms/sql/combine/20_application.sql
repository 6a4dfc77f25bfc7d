-- §20-21. From the five reference years to the application year. One row per year and component.
WITH
-- §21a. The cost of equity takes the mean of the five years. ANEEL averages each of its components.
equity AS (
    SELECT scenario, method, application_year, parameter, avg(value ORDER BY reference_year) AS value
    FROM figures_of_rates
    WHERE is_averaged(parameter)
    GROUP BY ALL
),
-- §21a, read literally: the cost of equity of each year (§6), and then the mean of those.
yearly_costs AS (
    SELECT scenario, method, application_year, reference_year, map(list(parameter), list(value)) AS figure
    FROM figures_of_rates
    INNER JOIN in_scenario ON reading = 'literal'
    GROUP BY ALL
),
literal_equity AS (
    SELECT
        scenario, method, application_year, 'cost_of_equity' AS parameter,
        avg(capm(figure['risk_free'], figure['beta'], figure['market_premium'], figure['activity_premium'])
            ORDER BY reference_year) AS value
    FROM yearly_costs
    GROUP BY scenario, method, application_year
)
SELECT scenario, method, application_year, parameter, value FROM equity
UNION ALL
SELECT scenario, method, application_year, parameter, value FROM literal_equity
UNION ALL
-- §21b and §21c. The cost of debt and the capital structure are those of the year before.
SELECT scenario, method, application_year, parameter, value
FROM figures_of_rates
WHERE is_last AND NOT is_averaged(parameter)
