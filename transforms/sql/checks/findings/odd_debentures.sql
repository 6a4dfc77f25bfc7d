-- Series that are probably wrong, counted twice, or not used though the analyst gave them.
WITH counted AS (
    SELECT * FROM priced_issues WHERE reason_code = 'included'
), usual AS (
    -- The issues of the same year, and of the year before in case a whole year is wrong.
    SELECT method, issue_year, median(real_yield) AS usual_yield
    FROM (SELECT method, unnest([issue_year, issue_year + 1]) AS issue_year, real_yield FROM counted) GROUP BY ALL
), twins AS (
    SELECT method, ours.code, min(theirs.code) AS twin
    FROM counted ours JOIN counted theirs USING (method, issue_date, maturity_date, "index", spread)
    WHERE ours.from_analyst AND ours.code <> theirs.code AND ours.index_share IS NOT DISTINCT FROM theirs.index_share
        AND coalesce(left(ours.cnpj, 8) = left(theirs.cnpj, 8), true) AND NOT (theirs.from_analyst AND theirs.code > ours.code)
    GROUP BY ALL
), named AS (
    SELECT
        method, application_year, 'odd_debentures' AS text, (real_yield - usual_yield) / observations * slope AS effect,
        format('{} ({}, ~{})', code, decimals(100 * real_yield, '%.2f%%'), decimals(100 * usual_yield, '%.2f%%')) AS item
    FROM used_series JOIN usual USING (method, issue_year) WHERE included AND sheet_row IS NULL AND abs(real_yield - usual_yield) > 0.06
    UNION ALL
    SELECT method, application_year, 'possible_twins', (real_yield - mean_yield) / observations * slope, code || '=' || twin
    FROM used_series JOIN twins USING (method, code)
    UNION ALL
    SELECT method, application_year, CASE reason_code WHEN 'bad_terms' THEN 'unusable_terms' ELSE 'rows_not_transmission' END, NULL, code
    FROM used_series WHERE reason_code = 'bad_terms' OR from_analyst AND reason_code = 'not_transmission' AND issuer_reason_code = 'by_nothing'
    UNION ALL
    SELECT method, application_year, 'rows_overruled', NULL, code
    FROM used_series SEMI JOIN (SELECT code FROM debentures WHERE from_analyst) USING (code)
    WHERE sheet_row IS NOT NULL OR reason_code = 'not_in_list'
    UNION ALL
    SELECT method, application_year, 'unused_decisions', NULL, code
    FROM used CROSS JOIN (SELECT code FROM sample_decisions EXCEPT SELECT code FROM debentures EXCEPT SELECT code FROM workbook_debentures)
    WHERE is_last AND parameter = 'debenture_yield'
)
SELECT method, application_year, text, 'debenture_yield' AS parameter, [listed(list(DISTINCT item))] AS details, sum(effect) AS effect
FROM named GROUP BY method, application_year, text
