-- Series that are probably wrong, counted twice, or not used though the analyst gave them.
WITH counted AS (
    SELECT * FROM sample_series WHERE reason_code = 'included' AND until = 9999
), usual AS (
    -- The issues of the same year, and of the year before in case a whole year is wrong.
    SELECT method, issue_year, median(real_yield) AS usual_yield
    FROM (SELECT method, unnest([issue_year, issue_year + 1]) AS issue_year, real_yield FROM counted) GROUP BY ALL
), twins AS (
    SELECT method, ours.code, min(theirs.code) AS twin
    FROM counted ours INNER JOIN counted theirs USING (method, issue_date, maturity_date, "index", spread)
    WHERE ours.from_analyst AND ours.code <> theirs.code AND ours.index_share IS NOT DISTINCT FROM theirs.index_share
        AND coalesce(left(ours.cnpj, 8) = left(theirs.cnpj, 8), true)
        AND NOT (theirs.from_analyst AND theirs.code > ours.code)
        -- Series of one issue may have the same terms. Their codes differ in the fifth character alone.
        AND (ours.code[:4], ours.code[6:]) <> (theirs.code[:4], theirs.code[6:])
    GROUP BY ALL
), judged AS (
    SELECT
        method, application_year, code, real_yield, sheet_row, listed_yield, "index", term_days, dic, ntnb,
        coalesce(listed_yield, usual_yield) AS expected, (real_yield - expected) / observations * slope AS effect,
        sum(effect) OVER (PARTITION BY method, application_year, reference_year, issue_date, "index") AS effect_of_day
    FROM used_series INNER JOIN usual USING (method, issue_year)
    LEFT JOIN (SELECT sheet_row, real_yield AS listed_yield FROM workbook_debentures) USING (sheet_row)
    LEFT JOIN (SELECT month_of(date) AS month, avg(rate) AS ntnb FROM ntnb_daily GROUP BY ALL)
        ON month = month_of(issue_date)
    WHERE included AND sealed_in IS NULL
), named AS (
    SELECT
        method, application_year, 'odd_debentures' AS text, effect,
        json_object('code', code, 'yield', real_yield, 'expected', expected) AS item
    FROM judged
    -- A listed series is held to its listed yield. For another, a smaller distance counts where one day's
    -- curve is far from the NTN-B, or where a company would borrow for years far below the Treasury.
    WHERE CASE WHEN sheet_row IS NOT NULL THEN abs(effect) > 0.00005
        ELSE abs(real_yield - expected) > 0.06
            OR abs(real_yield - expected) > 0.02 AND abs(dic - ntnb) > 0.025 AND abs(effect_of_day) > 0.00015
            OR "index" = 'IPCA' AND term_days > 1000 AND real_yield < ntnb - 0.02
    END
    UNION ALL
    SELECT
        method, application_year, 'possible_twins', (real_yield - mean_yield) / observations * slope,
        json_object('code', code, 'twin', twin)
    FROM used_series INNER JOIN twins USING (method, code) WHERE sealed_in IS NULL
    UNION ALL
    SELECT
        method, application_year,
        CASE reason_code WHEN 'bad_terms' THEN 'unusable_terms' ELSE 'rows_not_transmission' END, NULL,
        json_object('name', code)
    FROM used_series
    WHERE sealed_in IS NULL AND (reason_code = 'bad_terms'
        OR from_analyst AND reason_code = 'not_transmission' AND issuer_reason_code = 'by_nothing')
    UNION ALL
    SELECT method, application_year, 'old_pre', NULL, json_object('code', code, 'days', issue_date - curve_date)
    FROM used_series INNER JOIN (SELECT method, code, curve_date FROM debenture_curves) USING (method, code)
    INNER JOIN reference_years USING (method, reference_year)
    WHERE included AND sealed_in IS NULL AND issue_date - curve_date > curve_max_age_days
    UNION ALL
    SELECT method, application_year, 'rows_overruled', NULL, json_object('name', code)
    FROM used_series SEMI JOIN (SELECT code FROM debentures WHERE from_analyst) USING (code)
    WHERE sheet_row IS NOT NULL OR reason_code = 'not_in_list'
    UNION ALL
    SELECT method, application_year, 'unused_decisions', NULL, json_object('name', code)
    FROM used CROSS JOIN (
        SELECT code FROM sample_decisions EXCEPT SELECT code FROM debentures EXCEPT SELECT code FROM workbook_debentures
        EXCEPT SELECT code FROM sealed_series
    )
    WHERE is_last AND parameter = 'debenture_yield'
)
SELECT *, 'debenture_yield' AS parameter FROM named
