-- A constant of a rate's newest year that is not the method's own, or that someone confirmed. It is corrected to the
-- method's value.
SELECT
    method, application_year, parameter,
    CASE
        WHEN source = 'this_year' THEN 'constant_set'
        WHEN source = 'workbook' THEN 'constant_from_workbook'
        WHEN NOT differ(rules_in_force.value, regulation_value) THEN 'constant_confirmed'
        WHEN reason IS NULL THEN 'constant_as_sealed'
        ELSE 'constant_carried'
    END AS text,
    json_object(
        'value', rules_in_force.value, 'regulation', regulation_value, 'since', holds_since, 'reason', reason,
        'source', citation, 'dispatch', settled_year + 1) AS details,
    'value' AS kind, reference_year, regulation_value AS value
FROM rules_in_force
INNER JOIN application_years USING (method, reference_year)
SEMI JOIN reference_years USING (method, reference_year)
SEMI JOIN rates USING (method, application_year)
WHERE is_last AND source IS NOT NULL
    AND (differ(rules_in_force.value, regulation_value) OR source IN ('seal', 'override'))
