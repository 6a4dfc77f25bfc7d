-- A sealed publication that is not whole, that rests on a withdrawn one, or whose rate today's data or
-- the signed act does not give.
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
UNION ALL BY NAME
SELECT
    method, application_year, 'act_differs' AS text,
    json_object('act', act, 'signed', signed.wacc_after_tax, 'sealed', sealed.wacc_after_tax) AS details
FROM days_in_force signed
INNER JOIN publications sealed USING (method, application_year)
WHERE differs_from_seal AND is_current
UNION ALL BY NAME
SELECT
    method, application_year, 'act_moves_period' AS text,
    json_object('signed', [signed.valid_from, signed.valid_to], 'sealed', [sealed.valid_from, sealed.valid_to])
        AS details
FROM publications sealed
INNER JOIN segment_names USING (method)
INNER JOIN segment_periods signed USING (segment, application_year)
SEMI JOIN seals_in_force USING (method, application_year)
WHERE is_current AND (signed.valid_from <> sealed.valid_from OR signed.valid_to <> sealed.valid_to)
