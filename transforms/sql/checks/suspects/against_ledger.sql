-- What today's data adds to a sealed year, or says against it; and two documents that settle one year
-- differently. Each is mended to the other side.
WITH late AS (
    SELECT method, reference_year, code, issue_year, 'debenture_yield' AS parameter
    FROM debenture_sample ANTI JOIN sealed_codes USING (method, code) WHERE included
    UNION ALL
    SELECT method, reference_year, code, year(issue_date), 'issuance_cost'
    FROM issuance_cost_sample ANTI JOIN ledger_costs USING (code)
), changed AS (
    SELECT *, CASE WHEN counts THEN 'corrects_seal' ELSE 'contradicts_seal' END AS text FROM contradictions
    UNION ALL BY NAME
    SELECT method, reference_year + 1 AS application_year, code, parameter, 'late_addition' AS text
    FROM late INNER JOIN debenture_reach USING (method, reference_year) WHERE issue_year <= year(sealed_end)
)
SELECT
    method, application_year, text, parameter, json_object('name', code, 'used', used, 'other', other) AS item,
    CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind, code AS member,
    year_end(application_year - 1) AS date, other AS value
FROM changed SEMI JOIN (SELECT * FROM used WHERE is_last) USING (method, application_year, parameter)
UNION ALL BY NAME
SELECT
    method, application_year, CASE WHEN is_overridden THEN 'overrides_seal' ELSE 'ledger_conflict' END AS text,
    json_object(
        'name', parameter, 'year', reference_year, 'used', used, 'used_from', used_from, 'other', other,
        'other_from', other_from) AS item,
    'value' AS kind, parameter AS changes, reference_year, other AS value
FROM conflicts SEMI JOIN rates USING (method, application_year)
QUALIFY row_number() OVER (
    PARTITION BY method, application_year, reference_year, parameter ORDER BY abs(used - other) DESC) = 1
