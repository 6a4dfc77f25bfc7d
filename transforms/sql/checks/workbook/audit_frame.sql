-- The workbook's last year, and the constants of the method that it is for: one row, or none.
SELECT method, last_year, map(list(parameter), list(value)) AS rule
FROM workbook_edition
CROSS JOIN in_rules
INNER JOIN in_methods USING (method)
WHERE family = 'rolling' AND based_on IS NULL AND from_year = 0
GROUP BY ALL
