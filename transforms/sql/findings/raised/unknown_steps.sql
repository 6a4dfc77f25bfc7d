-- A confirmation of something that is no inferred step.
SELECT
    method, application_year, 'unknown_step' AS text, json_object('name', step) AS item
FROM confirmations
ANTI JOIN in_steps USING (step)
CROSS JOIN open_year
WHERE method IN (SELECT method FROM in_methods WHERE based_on IS NOT NULL)
