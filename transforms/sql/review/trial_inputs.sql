-- What each rate was made from, ready to be changed for a trial. The newest year's share and beta are
-- left to be solved again, unless the analyst set them.
SELECT
    method, application_year, reference_year, is_last, parameter, value,
    parameter IN ('debt_share', 'beta') AND origin <> 'override' AS is_solved
FROM yearly_figures SEMI JOIN rates USING (method, application_year)
SEMI JOIN reference_years USING (method, reference_year)
WHERE parameter NOT IN ('us_tax_rate', 'premium_anchor')
UNION ALL
SELECT method, application_year, NULL, NULL, parameter, value, false
FROM rate_components SEMI JOIN rates USING (method, application_year) INNER JOIN in_methods USING (method)
WHERE first_reference_year IS NULL AND family = 'rolling'
