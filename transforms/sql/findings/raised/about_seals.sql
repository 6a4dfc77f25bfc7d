-- A sealed publication that is not whole, that rests on a withdrawn one, or whose rate today's data does not give.
SELECT method, application_year, 'damaged_publication' AS text, json_object('path', path, 'fault', fault) AS details
FROM publications
WHERE fault IS NOT NULL AND withdrawn IS NULL
UNION ALL BY NAME
SELECT
    method, application_year, 'broken_chain' AS text,
    json_object('path', path, 'fault', fault, 'damage', damage, 'year', sealed_year) AS details
FROM needed_seals
WHERE fault IS NOT NULL
UNION ALL BY NAME
SELECT DISTINCT
    later.method, later.application_year, 'rests_on_withdrawn' AS text, json_object('name', earlier.path) AS item
FROM publications later
INNER JOIN publications earlier ON list_contains(later.rests_on, earlier.path)
WHERE later.is_current AND earlier.withdrawn IS NOT NULL
UNION ALL BY NAME
SELECT
    method, application_year, 'differs_from_sealed' AS text, json_object('revision', revision) AS details,
    rate - sealed.wacc_after_tax AS effect
FROM publications sealed
INNER JOIN rates USING (method, application_year)
WHERE is_current AND abs(sealed.wacc_after_tax - rate) > 1e-12
