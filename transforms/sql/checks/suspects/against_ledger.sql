-- The debentures and costs of an earlier seal that today's data, or the analyst, contradicts. The correction takes the
-- other side. Where the sealed row is the one in use, that would rectify the reference year which sealed it.
SELECT
    method, application_year, CASE WHEN counts THEN 'corrects_seal' ELSE 'contradicts_seal' END AS text, parameter,
    json_object('sealed_in', sealed_in) AS details, json_object('name', code, 'used', used, 'other', other) AS item,
    CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind, code AS member,
    year_end(application_year - 1) AS date, other AS value,
    CASE WHEN NOT counts THEN sealed_in - 1 END AS rectifies, used AS sealed_value
FROM contradictions
SEMI JOIN (SELECT * FROM checked_figures WHERE is_last) USING (method, application_year, parameter)
