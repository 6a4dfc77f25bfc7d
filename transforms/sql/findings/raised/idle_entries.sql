-- What the analyst gave that does not reach a rate, or not the open year's.
WITH
newest AS (
    SELECT method, application_year, reference_year FROM checked_figures WHERE is_last AND parameter = 'debenture_yield'
),
known_codes AS (
    SELECT code FROM debentures UNION SELECT code FROM workbook_debentures UNION SELECT code FROM sealed_series
),
entered_codes AS (
    SELECT code FROM sample_decisions
    UNION SELECT code FROM debentures WHERE from_analyst
    UNION SELECT code FROM issuance_costs
),
idle_rows AS (
    -- A typed debenture whose issuer belongs to neither segment.
    SELECT method, application_year, 'rows_not_transmission' AS text, code
    FROM own_series
    WHERE from_analyst AND reason_code = 'not_transmission' AND issuer_reason_code = 'by_nothing'
        AND code NOT IN (SELECT code FROM issues WHERE in_segment OR decided_in)
    UNION ALL
    -- A typed debenture of a year in which ANEEL's list is the sample.
    SELECT method, application_year, 'rows_overruled', code
    FROM used_series
    SEMI JOIN (SELECT code FROM debentures WHERE from_analyst) USING (code)
    WHERE sheet_row IS NOT NULL OR reason_code = 'not_in_list'
    UNION ALL
    -- A decision on a debenture that no source has.
    SELECT method, application_year, 'unused_decisions', code
    FROM newest
    CROSS JOIN (SELECT code FROM sample_decisions EXCEPT SELECT code FROM known_codes)
    UNION ALL
    -- A cost that found no debenture to go with.
    SELECT method, application_year, 'unused_costs', code
    FROM newest
    CROSS JOIN (SELECT code FROM issuance_costs EXCEPT SELECT code FROM issue_costs)
    UNION ALL
    -- An entry for a debenture that was issued after the open year's window. One from before the window is reported
    -- only if no list or seal ever had it.
    SELECT method, application_year, 'rows_elsewhere', code
    FROM open_year
    INNER JOIN newest USING (method, application_year)
    INNER JOIN reference_years USING (method, reference_year)
    CROSS JOIN entered_codes
    INNER JOIN debentures USING (code)
    WHERE issue_date > year_end
        OR (issue_date < debenture_start AND NOT from_analyst
            AND code NOT IN (SELECT code FROM workbook_debentures UNION SELECT code FROM sealed_codes))
),
-- An override for a reference year, where the rate takes that component whole instead of from its reference years.
bypassed_overrides AS (
    SELECT
        method, application_year, 'override_idle' AS text, applied.parameter,
        json_object('year', year, 'component', part.parameter) AS details
    FROM applied_overrides applied
    INNER JOIN rate_components part USING (method, application_year)
    WHERE basis = 'reference' AND first_reference_year IS NULL
        AND (part.parameter = applied.parameter
            OR (part.parameter = 'beta' AND applied.parameter IN ('unlevered_beta', 'debt_share')))
),
settled_betas AS (
    SELECT method, application_year, reference_year
    FROM yearly_figures
    INNER JOIN in_methods USING (method)
    WHERE parameter = 'beta' AND origin = 'settled' AND (based_on IS NULL OR sealed_in IS NOT NULL)
),
-- An override of something that reaches the rate only through the beta, in a year whose beta is settled.
overrides_behind_a_settled_beta AS (
    SELECT method, application_year, 'override_settled' AS text, parameter, json_object('year', year) AS details
    FROM applied_overrides
    SEMI JOIN settled_betas USING (method, application_year, reference_year)
    INNER JOIN application_rules USING (method, application_year)
    WHERE application_year - reference_year > years_in_mean(parameter, averaged_years, debt_averaged_years)
        -- It may still reach the other segment, whose beta is solved from this year's figures.
        AND (application_year, parameter, year::VARCHAR) NOT IN (
            SELECT (application_year, parameter, subject) FROM hand_entries WHERE entry = 'override' AND effect <> 0)
),
-- The two segments were given different values of a figure that they share.
outranked_overrides AS (
    SELECT
        method, application_year, 'override_outranked' AS text, parameter,
        json_object('year', year, 'value', overrides.value, 'used', applied.value) AS details
    FROM overrides
    INNER JOIN applied_overrides applied USING (method, basis, year, parameter)
    WHERE applied.snapshot_id IS NOT NULL AND overrides.value <> applied.value AND is_one_for_both_segments(parameter)
),
-- An override for a year that neither the open year's rate nor a sealed one draws on. People write the dispatch's year
-- where its reference year is wanted, so this blocks until the analyst says which is meant.
unused_overrides AS (
    SELECT
        method, application_year, 'override_unused' AS text, parameter,
        json_object(
            'year', year, 'basis', basis, 'value', value, 'open', application_year,
            'reaches', as_application_year(basis, year)) AS details
    FROM set_values
    INNER JOIN open_year USING (method)
    WHERE NOT EXISTS (
        SELECT 1
        FROM application_years drawn
        INNER JOIN application_rules USING (method, application_year)
        WHERE drawn.method = set_values.method
            AND CASE basis WHEN 'reference' THEN drawn.reference_year ELSE drawn.application_year END = year
            AND (drawn.application_year = open_year.application_year
                AND (parameter = 'unlevered_beta' OR drawn.application_year - reference_year
                    <= years_in_mean(parameter, averaged_years, debt_averaged_years))
                OR (drawn.method, drawn.application_year) IN (SELECT (method, application_year) FROM publications)))
        -- An earlier year that has the newest one's value was meant too.
        AND (year >= application_year OR (method, parameter, value, application_year - 1) NOT IN (
            SELECT (method, parameter, value, as_reference_year(basis, year)) FROM set_values))
        -- A constant that later years took over has reached them.
        AND (method, parameter, year) NOT IN (
            SELECT (method, parameter, for_year)
            FROM decisions
            WHERE until_year = forever() AND authority NOT IN ('regulation', 'aneel'))
),
-- The same slip in the tables about the beta's firms.
later_firm_rows AS (
    SELECT
        method, application_year, 'firm_rows_later' AS text, 'unlevered_beta' AS parameter,
        json_object('open', application_year, 'newest', application_year - 1) AS details,
        json_object('name', ticker, 'year', year) AS item
    FROM open_year
    INNER JOIN (SELECT ticker, year FROM firm_decisions UNION SELECT ticker, year FROM utilities)
        ON year >= application_year
)
SELECT * EXCLUDE (code), json_object('name', code) AS item FROM idle_rows
UNION ALL BY NAME SELECT * FROM bypassed_overrides
UNION ALL BY NAME SELECT * FROM overrides_behind_a_settled_beta
UNION ALL BY NAME SELECT * FROM outranked_overrides
UNION ALL BY NAME SELECT * FROM unused_overrides
UNION ALL BY NAME SELECT * FROM later_firm_rows
