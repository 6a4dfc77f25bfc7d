-- For sensitivities: one parameter a step higher, with every year's capital structure solved again.
SELECT
    purpose, subject, application_year, 'value' AS kind, method, reference_year, parameter,
    CASE
        WHEN is_solved THEN NULL
        WHEN is_last OR purpose = 'all_years' THEN value + step
        ELSE value
    END AS value
FROM (SELECT *, parameter IN ('debt_share', 'beta') AND origin <> 'override' AS is_solved FROM yearly_figures)
SEMI JOIN rates USING (method, application_year)
SEMI JOIN reference_years USING (method, reference_year)
CROSS JOIN sensitivity_steps
CROSS JOIN (VALUES ('newest_year'), ('all_years')) scopes (purpose)
-- A higher yield for distributors is also a higher activity premium.
WHERE is_solved OR parameter = subject OR (parameter, subject) = ('activity_premium', 'debenture_yield')
