-- §9b. The window is December 1928 to December of t. Free series miss ANEEL's index before 1988, so we
-- start from ANEEL's own mean at an anchor year. One row per reference year and month to add to that
-- mean (direction 1) or to remove from it (-1). The anchor's own year moves none, but needs its
-- December, so that the published anchor never passes as computed with no data at all.
SELECT
    method, reference_year, sign(reference_year - anchor_year) AS direction,
    unnest(months_from(
        year_end(least(reference_year, anchor_year)) + (reference_year <> anchor_year)::INTEGER,
        year_end(greatest(reference_year, anchor_year))
    )) AS month
FROM reference_years
