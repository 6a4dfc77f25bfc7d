-- A sealed publication that cannot be read, or that today's data contradicts.
SELECT method, application_year, 'damaged_publication' AS text, [path] AS details, NULL AS effect
FROM publications WHERE published_at IS NULL
UNION ALL
SELECT method, application_year, 'differs_from_sealed', [revision::VARCHAR], rate - sealed.wacc_after_tax
FROM publications sealed INNER JOIN rates USING (method, application_year)
WHERE is_current AND abs(sealed.wacc_after_tax - rate) > 1e-12
