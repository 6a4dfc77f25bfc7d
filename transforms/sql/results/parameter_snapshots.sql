/* table parameter_snapshots: The raw files behind each computed or overridden parameter, one row per parameter and file. */
WITH
-- The series that each parameter reads, and over which days.
needs AS (
    SELECT method, reference_year, parameter, series, window_start, window_end FROM fixed_needs
    UNION ALL
    SELECT method, reference_year, 'risk_free', 'NTN-B', risk_free_start, year_end FROM reference_years
    UNION ALL
    SELECT method, reference_year, 'market_premium', unnest(['^SP500TR', 'DGS10']), premium_data_start, premium_data_end
    FROM reference_years
    UNION ALL
    SELECT method, reference_year, 'unlevered_beta', unnest([ticker, '^SP500TR']), beta_start, beta_end
    FROM reference_years
    INNER JOIN beta_sample USING (method, reference_year)
    UNION ALL
    SELECT method, reference_year, 'debenture_yield', unnest(['SIGET', 'workbook', 'CVM']), debenture_start, year_end
    FROM reference_years
    UNION ALL
    SELECT method, reference_year, 'issuance_cost', unnest(['SIGET', 'workbook']), debenture_start, year_end
    FROM reference_years
),
-- An analyst's file is behind only the years that its rows concern. No ruling reaches the years of ANEEL's list.
placed AS (
    SELECT snapshot_id, code FROM sample_decisions
    UNION
    SELECT ruling.snapshot_id, code
    FROM issuers ruling
    INNER JOIN debentures ON left(ruling.cnpj, 8) = left(debentures.cnpj, 8)
    ANTI JOIN listed_years ON year(issue_date) <= last_listed_year
),
issue_years AS (
    SELECT code, year(issue_date) AS year FROM debentures UNION SELECT code, issue_year FROM sample_series
),
entered AS (
    SELECT snapshot_id, 'debenture_yield' AS parameter, year FROM placed INNER JOIN issue_years USING (code)
    UNION SELECT snapshot_id, 'issuance_cost', issue_year FROM placed INNER JOIN issue_costs USING (code)
    UNION SELECT snapshot_id, 'issuance_cost', issue_year FROM issuance_costs INNER JOIN issue_costs USING (code)
    UNION SELECT snapshot_id, 'debenture_yield', year FROM complete_years
    UNION SELECT snapshot_id, 'unlevered_beta', year FROM utilities
    UNION SELECT snapshot_id, 'unlevered_beta', year FROM firm_decisions
),
revised AS (
    SELECT method, reference_year, coalesce(measure, parameter) AS parameter, snapshot_id
    FROM reference_years
    INNER JOIN in_rules USING (method)
    INNER JOIN rules USING (first_application_year, citation)
    WHERE rule = in_rules.parameter AND reference_year BETWEEN from_year AND holds_until
),
-- Distribution's costs are priced as transmission's.
curve_files AS (
    SELECT method, reference_year, 'debenture_yield' AS parameter, read.snapshot_id
    FROM debenture_sample
    INNER JOIN debenture_curves read USING (method, code)
    WHERE included
    UNION
    SELECT costs.method, reference_year, 'issuance_cost', snapshot_id
    FROM issuance_cost_sample costs
    INNER JOIN debenture_curves USING (code)
    WHERE NOT from_workbook
),
-- The files that gave a sample's debentures, and the register that covers its window.
debt_files AS (
    SELECT method, reference_year, snapshot_id FROM debenture_sample
    UNION
    SELECT method, reference_year, snapshot_id
    FROM debenture_coverage
    INNER JOIN registers ON NOT is_excerpt AND vintage IN (register_end, whole_register_end)
    UNION
    -- Any series bears on the sample: by its terms, or by passing its segment on to its issuer's later ones.
    SELECT method, reference_year, snapshot_id
    FROM reference_years
    INNER JOIN (SELECT snapshot_id, min(issue_date) AS first_day FROM debentures GROUP BY ALL)
        ON first_day <= year_end
),
behind AS (
    SELECT method, reference_year, parameter, snapshot_id
    FROM needs
    INNER JOIN snapshot_reach USING (series)
    WHERE first_day <= window_end AND last_day >= window_start
    UNION
    SELECT method, reference_year, unnest(['debenture_yield', 'issuance_cost']), snapshot_id FROM debt_files
    UNION SELECT * FROM curve_files
    UNION SELECT * FROM revised
    UNION
    SELECT method, reference_year, parameter, snapshot_id
    FROM reference_years
    INNER JOIN entered ON year <= reference_year AND (parameter = 'unlevered_beta' OR year >= year(debenture_start))
)
SELECT method, reference_year, parameter, snapshot_id
FROM behind
SEMI JOIN (SELECT * FROM parameters WHERE origin = 'computed') USING (method, reference_year, parameter)
UNION ALL
SELECT method, year, parameter, snapshot_id
FROM set_values
WHERE basis = 'reference'
ORDER BY ALL
