-- A sealed publication that is not whole, or that today's data contradicts.
SELECT method, application_year, 'damaged_publication' AS text, [path, fault] AS details
FROM publications WHERE fault IS NOT NULL
UNION ALL BY NAME
SELECT method, application_year, 'broken_chain' AS text, [path, fault, sealed_year::VARCHAR] AS details
FROM needed_seals WHERE fault IS NOT NULL
UNION ALL BY NAME
SELECT
    method, application_year, 'differs_from_sealed' AS text, [revision::VARCHAR] AS details,
    rate - sealed.wacc_after_tax AS effect
FROM publications sealed INNER JOIN rates USING (method, application_year)
WHERE is_current AND abs(sealed.wacc_after_tax - rate) > 1e-12
