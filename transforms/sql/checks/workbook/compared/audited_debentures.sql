-- Each listed debenture against its own cells, and against the other rows.
WITH
found AS (
    SELECT
        *, 'row_yield' AS "check", real_yield AS published, from_terms AS recomputed,
        -- A row with no yield would join the mean, and any other would change within it.
        coalesce((from_terms - real_yield) / series, (from_terms - mean) / (series + 1)) AS shift,
        said('its real yield is not what its terms and curve points give') AS message
    FROM listed_rows
    WHERE from_terms IS NOT NULL AND coalesce(abs(real_yield - from_terms) > 1e-7, true)
    UNION ALL
    SELECT
        *, 'row_term', term_days, maturity_date - issue_date, 0,
        said('its days to maturity are not those between its dates')
    FROM listed_rows
    WHERE term_days <> maturity_date - issue_date
    UNION ALL
    SELECT
        *, 'row_year', issue_year, year(issue_date), 0,
        said(CASE WHEN issue_date IS NULL THEN 'it has no issue date' ELSE 'its year is not that of its issue date' END)
    FROM listed_rows
    WHERE issue_year IS DISTINCT FROM year(issue_date)
    UNION ALL
    SELECT *, 'listed_twice', real_yield, NULL, shift_without, said('it is also in row {}', min(sheet_row) OVER same)
    FROM listed_rows
    WINDOW same AS (PARTITION BY code)
    QUALIFY sheet_row > min(sheet_row) OVER same
    UNION ALL
    -- Over five percentage points from its year's median.
    SELECT
        *, 'odd_yield', real_yield, NULL, shift_without,
        said('no register confirms its terms, and its yield is far from its year''s median, {}',
            format('{:.2f}%', 100 * median(real_yield) OVER alike))
    FROM listed_rows
    WINDOW alike AS (PARTITION BY issue_year)
    QUALIFY abs(real_yield - median(real_yield) OVER alike) > 0.05
        AND (code, round(spread, 5)) NOT IN (SELECT (code, round(spread, 5)) FROM debentures)
)
SELECT segment, "check", code AS subject, reference_year, parameter, published, recomputed, shift, cell, message
FROM found
