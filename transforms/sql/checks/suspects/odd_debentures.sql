-- Series that are undecided, probably wrong, counted twice, or converted with doubtful curves. Where the right
-- yield is not known, it is taken to be a point away.
WITH counted AS (
    SELECT * FROM sample_series WHERE reason_code = 'included' AND until = 9999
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
    SELECT own_series.*, coalesce(listed_yield, usual_yield) AS expected
    FROM own_series
    LEFT JOIN (SELECT sheet_row, real_yield AS listed_yield FROM workbook_debentures) USING (sheet_row)
    WHERE included
), found AS (
    SELECT
        method, application_year, 'odd_debentures' AS text, code, date, expected AS value,
        json_object('code', code, 'yield', real_yield, 'expected', expected) AS item
    FROM judged
    -- A listed series is held to its listed yield. For another, a smaller distance counts where its curve is far
    -- from the NTN-B, or where a company would borrow below the Treasury or the banks.
    WHERE CASE WHEN sheet_row IS NOT NULL THEN abs(real_yield - expected) > 0.001
        ELSE abs(real_yield - expected) > 0.05 OR abs(real_yield - expected) > 0.02 AND abs(dic - ntnb) > 0.025
            OR "index" = 'IPCA' AND term_days > 1000 AND real_yield < ntnb - 0.02
            OR "index" = 'DI' AND index_share <= 1 AND spread < 0
    END
    UNION ALL
    SELECT method, application_year, 'possible_twins', code, date, NULL, json_object('code', code, 'twin', twin)
    FROM judged INNER JOIN twins USING (method, code)
    UNION ALL
    SELECT
        method, application_year, 'unusable_terms', code, date,
        coalesce(real_yield, usual_yield + 0.01 * sign(usual_yield - mean_yield), mean_yield + 0.01),
        json_object('name', code, 'yield', real_yield, 'incentivised', incentivised)
    FROM own_series WHERE reason_code = 'bad_terms'
    UNION ALL
    -- A live series with no issue date may be of the newest year.
    SELECT
        method, application_year, 'unusable_terms', code, year_end(reference_year),
        coalesce(real_yield, value + 0.02), json_object('name', code, 'yield', real_yield, 'incentivised', incentivised)
    FROM used INNER JOIN priced_issues USING (method) INNER JOIN debenture_reach USING (method, reference_year)
    WHERE is_last AND parameter = 'debenture_yield' AND issue_year IS NULL AND NOT inside_list
        AND reason_code IN ('included', 'bad_terms', 'curve_missing')
            AND coalesce(year(maturity_date) > reference_year, true)
    UNION ALL
    SELECT DISTINCT
        method, application_year, 'short_curves', code, date,
        real_yield - larger(0.01, real_yield - expected),
        json_object('code', code, 'day', curve_date, 'yield', real_yield)
    FROM judged INNER JOIN debenture_curves USING (method, code)
    WHERE curve = 'DIC' AND (days_above IS NULL OR days_below IS NULL)
        AND abs(term_days - coalesce(days_below, days_above)) > greatest(365, term_days / 3)
)
SELECT * EXCLUDE (code), 'debenture_yield' AS parameter, 'series' AS kind, code AS member FROM found
-- A series is doubted once, for its likeliest cause.
QUALIFY text <> 'odd_debentures' OR count(*) OVER (PARTITION BY method, application_year, code) = 1
