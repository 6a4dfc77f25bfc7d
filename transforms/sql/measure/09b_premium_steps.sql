-- §9b. The window is December 1928 to December of t. Free series miss ANEEL's index before 1988, so we
-- start from ANEEL's own mean at an anchor year. One row per reference year and month to add to that
-- mean (direction 1) or to remove from it (-1). The anchor's own year moves none, but needs its
-- December, so that the published anchor never passes as computed with no data at all.
WITH
ends AS (
    SELECT
        scenario, method, reference_year, year_end, year_end(anchor_year) AS anchor_end,
        CASE WHEN year_end = anchor_end THEN year_end ELSE least(year_end, anchor_end) + 1 END AS first_day,
        greatest(year_end, anchor_end) AS final_day
    FROM reference_years
)
SELECT
    scenario, method, reference_year, sign(year_end - anchor_end) AS direction,
    unnest(months_from(first_day, final_day)) AS month
FROM ends
