-- What the analyst gave that does not reach a rate, or not the open year's.
WITH settled_betas AS (
    SELECT method, application_year, reference_year FROM yearly_figures INNER JOIN in_methods USING (method)
    WHERE parameter = 'beta' AND origin = 'settled' AND (based_on IS NULL OR sealed_in IS NOT NULL)
), newest AS (
    SELECT method, application_year, reference_year FROM checked_figures WHERE is_last AND parameter = 'debenture_yield'
), known AS (
    SELECT code FROM debentures UNION SELECT code FROM workbook_debentures UNION SELECT code FROM sealed_series
), entered AS (
    SELECT code FROM sample_decisions UNION SELECT code FROM debentures WHERE from_analyst
    UNION SELECT code FROM issuance_costs
), series AS (
    SELECT method, application_year, 'rows_not_transmission' AS text, code FROM own_series
    WHERE from_analyst AND reason_code = 'not_transmission' AND issuer_reason_code = 'by_nothing'
        AND code NOT IN (SELECT code FROM issues WHERE in_segment OR decided_in)
    UNION ALL
    SELECT method, application_year, 'rows_overruled', code
    FROM used_series SEMI JOIN (SELECT code FROM debentures WHERE from_analyst) USING (code)
    WHERE sheet_row IS NOT NULL OR reason_code = 'not_in_list'
    UNION ALL
    SELECT method, application_year, 'unused_decisions', code
    FROM newest CROSS JOIN (SELECT code FROM sample_decisions EXCEPT SELECT code FROM known)
    UNION ALL
    SELECT method, application_year, 'unused_costs', code
    FROM newest CROSS JOIN (SELECT code FROM issuance_costs EXCEPT SELECT code FROM issue_costs)
    UNION ALL
    SELECT method, application_year, 'rows_elsewhere', code
    FROM open_year INNER JOIN newest USING (method, application_year) INNER JOIN reference_years
        USING (method, reference_year)
    CROSS JOIN entered INNER JOIN debentures USING (code)
    WHERE issue_date > year_end OR issue_date < debenture_start
        AND code NOT IN (SELECT code FROM workbook_debentures UNION SELECT code FROM sealed_codes) AND NOT from_analyst
)
SELECT * EXCLUDE (code), json_object('name', code) AS item FROM series
UNION ALL BY NAME
SELECT
    method, application_year, 'override_idle' AS text, applied.parameter,
    json_object('year', year, 'component', part.parameter) AS details
FROM applied_overrides applied INNER JOIN rate_components part USING (method, application_year)
WHERE basis = 'reference' AND first_reference_year IS NULL AND part.parameter IN (
    applied.parameter, CASE WHEN applied.parameter IN ('unlevered_beta', 'debt_share') THEN 'beta' END)
UNION ALL BY NAME
SELECT method, application_year, 'override_settled' AS text, parameter, json_object('year', year) AS details
FROM applied_overrides SEMI JOIN settled_betas USING (method, application_year, reference_year)
WHERE parameter NOT IN ('risk_free', 'beta', 'market_premium', 'activity_premium')
    -- It may still reach the other segment, whose beta is solved from this year's figures.
    AND (application_year, parameter, year::VARCHAR) NOT IN (
        SELECT (application_year, parameter, subject) FROM hand_entries WHERE entry = 'override' AND effect <> 0)
UNION ALL BY NAME
SELECT
    method, application_year, 'override_outranked' AS text, parameter,
    json_object('year', year, 'value', overrides.value, 'used', applied.value) AS details
FROM overrides INNER JOIN applied_overrides applied USING (method, basis, year, parameter)
WHERE applied.snapshot_id IS NOT NULL AND overrides.value <> applied.value AND is_one_for_both_segments(parameter)
UNION ALL BY NAME
SELECT
    method, application_year, 'override_unused' AS text, parameter,
    json_object('year', year, 'open', application_year, 'reaches', year + (basis = 'reference')::INTEGER) AS details
FROM overrides INNER JOIN open_year USING (method)
WHERE NOT EXISTS (
    SELECT 1 FROM application_years drawn
    WHERE drawn.method = overrides.method
        AND CASE basis WHEN 'reference' THEN drawn.reference_year ELSE drawn.application_year END = year
        AND (drawn.application_year = open_year.application_year
            OR (drawn.method, drawn.application_year) IN (SELECT (method, application_year) FROM publications)))
    -- A constant that later years took over has reached them.
    AND (method, parameter, year) NOT IN (SELECT (method, parameter, settled_year) FROM settled_constants)
