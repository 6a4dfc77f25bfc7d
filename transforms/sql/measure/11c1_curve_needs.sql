-- §11c ii. The curves that a DI issue needs, where ANEEL's list does not give them. One row per method,
-- series and curve. An issue that counts in no mean is converted if it can be, for the audit alone.
WITH
ages AS (
    SELECT
        method, max(curve_max_age_days) AS usual_age, max(whole_di_pre_max_age_days) AS whole_di_pre_age,
        bool_or(counts_incentivised) AS may_count_incentivised
    FROM reference_years
    GROUP BY method
),
needs AS (
    SELECT
        method, code, issue_date, term_days, index_share, usual_age, whole_di_pre_age,
        is_costed OR coalesce(decided_in, NOT left_off_list OR incentivised IS true) AS is_required,
        unnest(CASE WHEN pre_cancels(index_share, spread) THEN ['DIC'] ELSE ['DIC', 'PRE'] END) AS curve
    FROM issues
    INNER JOIN ages USING (method)
    WHERE "index" = 'DI' AND sheet_row IS NULL AND stated_real_yield IS NULL AND NOT lacks_terms
        AND (is_costed OR decided_in OR in_segment AND (incentivised IS NOT true OR may_count_incentivised))
)
SELECT
    method, code, issue_date, term_days, is_required, curve, usual_age,
    -- At 100% of DI, PRE only discounts the spread: a point of PRE is about 1 bp of the series' yield.
    -- So an older one may serve, with a finding.
    CASE WHEN curve = 'PRE' AND index_share = 1 THEN whole_di_pre_age ELSE usual_age END AS max_age
FROM needs
