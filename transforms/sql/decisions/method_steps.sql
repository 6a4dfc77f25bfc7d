/* table method_steps: The steps of a method that we inferred, for want of the text in force, one row per method and step.
step: The step's name.
statement: What we take the text to say.
paragraph: The paragraph that confirms it, from the analyst's table or else from a seal; NULL while it is only inferred.
*/
WITH
sealed AS (
    SELECT step, arg_max(paragraph, application_year) AS sealed_paragraph
    FROM sealed_confirmations
    SEMI JOIN seals_in_force USING (method, application_year)
    GROUP BY step
)
SELECT method, step, en AS statement, coalesce(paragraph, sealed_paragraph) AS paragraph
FROM in_steps
LEFT JOIN confirmations USING (step)
LEFT JOIN sealed USING (step)
ORDER BY method, position
