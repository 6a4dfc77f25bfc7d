-- §20-21. From the five reference years to the application year. One row per year and component.
WITH
counted AS (
    SELECT
        scenario, method, application_year, reference_year, parameter, value, equity_reading,
        years_in_mean(parameter, averaged_years, debt_averaged_years) AS years
    FROM figures_of_rates
    INNER JOIN application_rules USING (method, application_year)
    WHERE application_year - reference_year <= years
),
-- §21a, read literally, takes the mean of each year's cost of equity. That exceeds the cost from the means by this.
covariances AS (
    SELECT
        scenario, method, application_year, 'covariance' AS parameter,
        covar_pop(betas.value, premiums.value ORDER BY reference_year) AS value
    FROM counted betas
    INNER JOIN counted premiums USING (scenario, method, application_year, reference_year)
    WHERE betas.parameter = 'beta' AND premiums.parameter = 'market_premium' AND betas.equity_reading = 'literal'
    GROUP BY scenario, method, application_year
)
-- §21a. The cost of equity takes the mean of the five years. ANEEL averages each of its components.
-- §21b and §21c. The cost of debt and the capital structure are those of the year before.
SELECT
    scenario, method, application_year, parameter,
    CASE parameter
        -- A year with no extra premium has no row for it.
        WHEN 'extra_premium' THEN sum(value ORDER BY reference_year) / years
        ELSE avg(value ORDER BY reference_year)
    END AS value
FROM counted
GROUP BY scenario, method, application_year, parameter, years
UNION ALL
SELECT * FROM covariances
