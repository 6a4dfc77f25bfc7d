-- The open year's findings of some codes.
SELECT *
FROM findings
SEMI JOIN (SELECT method, application_year AS year FROM open_year) USING (method, year)
WHERE list_contains($codes, code)
ORDER BY blocking DESC, method DESC
