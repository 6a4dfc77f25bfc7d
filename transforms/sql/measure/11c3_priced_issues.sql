-- §11c ii and §11a. Each series' real yield at issue, and whether it counts. One row per row of issues.
WITH
read_curves AS (
    SELECT
        method, code, max(rate) FILTER (curve = 'PRE') AS read_pre, max(rate) FILTER (curve = 'DIC') AS read_dic,
        bool_or(from_analyst) AS proxy_curve
    FROM debenture_curves
    GROUP BY ALL
)
SELECT
    method, sheet_row, code, issuer, cnpj, issue_date, issue_year, maturity_date, term_days, "index", index_share,
    spread, incentivised, stated_real_yield, from_analyst, snapshot_id, in_segment, is_costed, lacks_terms, proxy_curve,
    CASE WHEN decided_in IS NULL THEN issuer_reason_code ELSE 'by_decision' END AS issuer_reason_code,
    CASE WHEN "index" = 'DI' THEN coalesce(listed_pre, read_pre) END AS pre,
    CASE WHEN "index" = 'DI' THEN coalesce(listed_dic, read_dic) END AS dic,
    coalesce(stated_real_yield, CASE
        WHEN lacks_terms THEN NULL
        -- §11c ii. An IPCA issue's coupon is already real.
        WHEN "index" = 'IPCA' THEN spread
        -- §11c ii. A DI issue pays pre x index_share + spread, less the inflation (1 + pre) / (1 + dic) - 1.
        WHEN "index" = 'DI' THEN aneel_real_yield(index_share, spread, pre, dic)
    END) AS real_yield,
    -- §11a. Of the segment, and indexed to IPCA or DI. ANEEL's list says nothing of the incentivised ones.
    CASE
        WHEN NOT decided_in THEN 'decided_out'
        WHEN decided_in IS NULL AND NOT in_segment THEN 'not_transmission'
        WHEN "index" NOT IN ('IPCA', 'DI') THEN 'other_index'
        WHEN decided_in IS NULL AND void_reason IS NOT NULL THEN void_reason
        WHEN decided_in IS NULL AND left_off_list AND incentivised IS NOT true THEN 'not_in_list'
        WHEN decided_in IS NULL AND left_off_register THEN 'not_in_register'
        WHEN (real_yield IS NULL OR "index" IS NULL) AND sheet_row IS NOT NULL THEN 'no_yield_in_list'
        -- A blank is no answer: the series stays out, and a finding weighs it.
        WHEN lacks_terms OR "index" IS NULL THEN 'bad_terms'
        WHEN decided_in IS NULL AND sheet_row IS NULL AND is_undecided(incentivised, maturity_date) THEN 'bad_terms'
        WHEN real_yield IS NULL THEN 'curve_missing'
        ELSE 'included'
    END AS reason_if_counted,
    -- §11a. And not incentivised, unless the rule counts those: see sample_series.
    CASE
        WHEN decided_in IS NULL AND incentivised AND reason_if_counted NOT IN ('not_transmission', 'other_index')
            THEN 'incentivised'
        ELSE reason_if_counted
    END AS reason_code
FROM issues
LEFT JOIN read_curves USING (method, code)
