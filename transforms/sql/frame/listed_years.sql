-- The issue years that ANEEL's list covers, one row per method whose segment it has: those of the
-- workbook's windows.
SELECT method, (first_year - value + 1)::INTEGER AS first_listed_year, last_year AS last_listed_year, edition
FROM in_methods
INNER JOIN in_rules USING (method)
CROSS JOIN workbook_edition
WHERE parameter = 'debenture_years' AND from_year = 0 AND segment IN (SELECT segment FROM workbook_debentures)
