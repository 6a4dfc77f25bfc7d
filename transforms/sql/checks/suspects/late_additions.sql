-- The debentures and costs that count now, though they were issued in a year that was sealed without them. The
-- correction leaves them out again.
WITH
in_no_seal AS (
    SELECT method, reference_year, code, issue_year, 'debenture_yield' AS parameter
    FROM debenture_sample
    ANTI JOIN sealed_codes USING (method, code)
    WHERE included
    UNION ALL
    SELECT method, reference_year, code, year(issue_date), 'issuance_cost'
    FROM issuance_cost_sample
    ANTI JOIN ledger_costs USING (code)
),
-- The last year whose only seals were withdrawn. Its rows are read from today's data, so they are not late.
withdrawn AS (
    SELECT method, max(application_year) - 1 AS last_withdrawn_year
    FROM (SELECT method, application_year FROM publications GROUP BY ALL HAVING NOT bool_or(is_current))
    GROUP BY method
),
late AS (
    SELECT method, reference_year + 1 AS application_year, code, parameter
    FROM in_no_seal
    INNER JOIN debenture_coverage USING (method, reference_year)
    LEFT JOIN withdrawn USING (method)
    WHERE issue_year <= year(sealed_end)
        AND NOT coalesce(last_withdrawn_year < year(sealed_end) AND issue_year <= last_withdrawn_year, false)
),
-- A seal saw these, but could not give them a yield.
unpriced AS (
    SELECT DISTINCT method, code, 'debenture_yield' AS parameter, true AS was_unpriced
    FROM ledger_series
    WHERE awaits_a_yield(reason_code)
)
SELECT
    method, application_year, CASE WHEN was_unpriced THEN 'priced_late' ELSE 'late_addition' END AS text, parameter,
    json_object('name', code) AS item, CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind,
    code AS member, year_end(application_year - 1) AS date
FROM late
SEMI JOIN (SELECT * FROM checked_figures WHERE is_last) USING (method, application_year, parameter)
LEFT JOIN unpriced USING (method, code, parameter)
