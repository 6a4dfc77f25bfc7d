-- The series that could belong to a sample, with their terms from ANEEL's list or else from the register.
-- One row per method and series; a series that ANEEL lists twice has two.
WITH
-- For the issue years that ANEEL's list covers, it is the sample, with its terms and its curve points.
listed AS (
    SELECT
        method, sheet_row, code, issuer, issue_date, issue_year, maturity_date, term_days, "index", index_share,
        spread, false AS incentivised, pre AS listed_pre, dic AS listed_dic,
        CASE WHEN NOT has_usable_terms THEN real_yield END AS stated_real_yield,
        (SELECT min(cnpj) FROM debentures WHERE debentures.code = list.code) AS cnpj,
        list.segment = in_methods.segment AS in_segment, 'by_list' AS issuer_reason_code, false AS from_analyst,
        false AS left_off_list, snapshot_id
    FROM workbook_debentures list
    INNER JOIN listed_years ON issue_year BETWEEN first_listed_year AND last_listed_year
    INNER JOIN in_methods USING (method)
),
-- For later years, ANBIMA's register and the issuer decide. Of co-issuers, one of the segment is kept.
registered AS (
    SELECT
        method, code, series.issuer, series.cnpj, issue_date, year(issue_date)::INTEGER AS issue_year, maturity_date,
        maturity_date - issue_date AS term_days, "index", index_share, spread, incentivised, stated_real_yield,
        in_segment, issuer_reason_code, from_analyst, void_reason,
        coalesce(issue_year BETWEEN first_listed_year AND last_listed_year, false) AS left_off_list, snapshot_id,
        from_cvm AND year_end(issue_year) <= (SELECT max(register_end) FROM debenture_coverage) AS left_off_register
    FROM issuer_segments judged
    ANTI JOIN listed USING (method, code)
    INNER JOIN debentures series USING (code)
    LEFT JOIN listed_years USING (method)
    WHERE series.issuer = judged.issuer AND series.cnpj IS NOT DISTINCT FROM judged.cnpj
    QUALIFY row_number() OVER (PARTITION BY method, code ORDER BY in_segment DESC, series.cnpj, series.issuer) = 1
),
offered AS (
    SELECT * FROM listed
    UNION ALL BY NAME
    SELECT * FROM registered
)
SELECT
    method, sheet_row, code, issuer, cnpj, issue_date, issue_year, maturity_date, term_days, "index", index_share,
    spread, incentivised, listed_pre, listed_dic, stated_real_yield, from_analyst, offered.snapshot_id,
    in_segment, issuer_reason_code, left_off_list, coalesce(left_off_register, false) AS left_off_register,
    void_reason,
    -- The analyst's decision on a single series beats all of the above.
    decision.segment = in_methods.segment AS decided_in,
    -- §12a. An issue with a known cost matters whatever its segment.
    based_on IS NULL AND cost_counts(in_segment, 'practice') AND code IN (SELECT code FROM issuance_costs) AS is_costed,
    stated_real_yield IS NULL AND CASE "index"
        WHEN 'IPCA' THEN coalesce(spread, 0) = 0
        ELSE spread IS NULL OR coalesce(term_days, 0) <= 0
    END AS lacks_terms
FROM offered
INNER JOIN in_methods USING (method)
LEFT JOIN sample_decisions decision USING (code)
WHERE in_segment OR decided_in OR is_costed
    OR based_on IS NULL AND (from_analyst OR issuer_reason_code = 'by_issuers_table')
