-- What today's data adds to a sealed year, or says against it. Each row is corrected to the other side.
WITH
unsealed_rows AS (
    SELECT method, reference_year, code, issue_year, 'debenture_yield' AS parameter
    FROM debenture_sample
    ANTI JOIN sealed_codes USING (method, code)
    WHERE included
    UNION ALL
    SELECT method, reference_year, code, year(issue_date), 'issuance_cost'
    FROM issuance_cost_sample
    ANTI JOIN ledger_costs USING (code)
),
-- The years whose rows were in a seal that is now withdrawn are read from today's data, and are not late.
reopened AS (
    SELECT method, max(application_year) - 1 AS last_reopened_year
    FROM (SELECT method, application_year FROM publications GROUP BY ALL HAVING NOT bool_or(is_current))
    GROUP BY method
),
unpriced AS (
    SELECT DISTINCT method, code, 'debenture_yield' AS parameter, true AS was_unpriced
    FROM ledger_series
    WHERE awaits_a_yield(reason_code)
),
late AS (
    SELECT
        method, reference_year + 1 AS application_year, code, parameter,
        CASE WHEN was_unpriced THEN 'priced_late' ELSE 'late_addition' END AS text
    FROM unsealed_rows
    INNER JOIN debenture_coverage USING (method, reference_year)
    LEFT JOIN reopened USING (method)
    LEFT JOIN unpriced USING (method, code, parameter)
    WHERE issue_year <= year(sealed_end)
        AND NOT coalesce(last_reopened_year < year(sealed_end) AND issue_year <= last_reopened_year, false)
),
changed AS (
    SELECT *, CASE WHEN counts THEN 'corrects_seal' ELSE 'contradicts_seal' END AS text FROM contradictions
    UNION ALL BY NAME
    SELECT * FROM late
)
SELECT
    method, application_year, text, parameter, json_object('sealed_in', sealed_in) AS details,
    json_object('name', code, 'used', used, 'other', other) AS item,
    CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind, code AS member,
    year_end(application_year - 1) AS date, other AS value,
    CASE WHEN text = 'contradicts_seal' THEN sealed_in - 1 END AS rectifies, used AS sealed_value
FROM changed
SEMI JOIN (SELECT * FROM checked_figures WHERE is_last) USING (method, application_year, parameter)
