-- The real yield that another source's terms would give a series, read from the curves as the rule reads them. One row
-- per series and source, which is one of:
--   register   an export that the terms in use outrank, with its `rank` in debenture_versions
--   cvm        CVM's terms
--   in_use     the terms in use, for a series that is not priced because an entry, or the lack of SIGET, keeps it out
-- `is_guess` marks a series whose rate or curve is missing, so that its yield has to be guessed.
WITH
of_interest AS (
    SELECT code FROM issues
),
registered AS (
    SELECT
        'register' AS told_by, rank, code, issue_date, maturity_date, "index", index_share, spread, incentivised
    FROM debenture_versions
    SEMI JOIN of_interest USING (code)
    WHERE rank > 1
    QUALIFY row_number() OVER (PARTITION BY code, rank ORDER BY cnpj) = 1
),
-- The terms in use fill what CVM does not give.
at_cvm AS (
    SELECT
        'cvm' AS told_by, code, coalesce(cvm.issue_date, own.issue_date) AS issue_date,
        coalesce(cvm.maturity_date, own.maturity_date) AS maturity_date, coalesce(cvm."index", own."index") AS "index",
        coalesce(cvm.index_share, own.index_share) AS index_share,
        coalesce(furthest_from(own.spread, cvm.spread, other_spread), cvm.spread, own.spread) AS spread,
        coalesce(cvm.incentivised, own.incentivised) AS incentivised
    FROM cvm_series cvm
    INNER JOIN debentures own USING (code)
    SEMI JOIN of_interest USING (code)
    QUALIFY row_number() OVER (PARTITION BY code ORDER BY own.cnpj) = 1
),
in_use AS (
    SELECT 'in_use' AS told_by, code, issue_date, maturity_date, "index", index_share, spread, incentivised,
        stated_real_yield
    FROM debentures
    WHERE left(cnpj, 8) IN (SELECT left(cnpj, 8) FROM issuers)
        OR code IN (SELECT code FROM unplaced_series)
    QUALIFY row_number() OVER (PARTITION BY code ORDER BY cnpj) = 1
),
terms AS MATERIALIZED (
    SELECT *, maturity_date - issue_date AS term_days, concat_ws(' ', told_by, rank, code) AS label
    FROM (SELECT * FROM registered UNION ALL BY NAME SELECT * FROM at_cvm UNION ALL BY NAME SELECT * FROM in_use)
),
-- The next three steps pass these terms through the rule's own models, to read their points from the curves. Each row's
-- label stands in for its code, since one debenture may have several rows.
as_issues AS (
    SELECT
        method, label AS code, issue_date, term_days, "index", index_share, spread, incentivised,
        stated_real_yield, NULL AS sheet_row, spread IS NULL OR term_days IS NULL AS lacks_terms, true AS decided_in,
        true AS in_segment, false AS is_costed, false AS left_off_list
    FROM terms
    INNER JOIN in_methods ON family = 'rolling' AND based_on IS NULL
),
needs AS (
    SELECT * FROM run('curve_needs', issues := as_issues)
),
points AS (
    SELECT code AS label, max(rate) FILTER (curve = 'PRE') AS pre, max(rate) FILTER (curve = 'DIC') AS dic
    FROM run('debenture_curves', curve_needs := needs)
    GROUP BY code
)
SELECT
    told_by, rank, code, issue_date, term_days,
    coalesce(stated_real_yield, CASE "index"
        WHEN 'IPCA' THEN nullif(spread, 0)
        WHEN 'DI' THEN aneel_real_yield(index_share, spread, pre, dic)
    END) AS other_yield,
    has_eligible_terms("index", incentivised AND counted IS NULL) AS is_eligible,
    is_eligible AND other_yield IS NULL AS is_guess
FROM terms
LEFT JOIN points USING (label)
LEFT JOIN (SELECT DISTINCT reference_year AS counted FROM reference_years WHERE counts_incentivised)
    ON counted = year(issue_date)
