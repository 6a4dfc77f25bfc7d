-- How far the debentures are known, one row per reference year of a rolling method.
--   list_end      the last day that ANEEL's list or a seal covers; inside_list says that this is the whole year
--   known_until   the last day that any source covers
--   whole_until   the same, leaving out registers that hold only the issues that are still live
--   stated_from   the first year that only the analyst's statement makes complete
WITH
registers_end AS (
    SELECT max(vintage) AS register_end, max(vintage) FILTER (has_ended_issues) AS whole_register_end
    FROM registers
    WHERE NOT is_excerpt
),
seals_end AS (
    SELECT method, reference_year, year_end(max(application_year) - 1) AS sealed_end
    FROM reference_years
    INNER JOIN seals_with_rows USING (method)
    WHERE application_year <= reference_year
    GROUP BY ALL
),
without_cvm AS (
    SELECT
        method, reference_year, debenture_start, year_end, sealed_end, register_end, whole_register_end,
        -- ANEEL's list helps only if it goes back to the start of the window.
        greatest(sealed_end, CASE WHEN first_listed_year <= year(debenture_start) THEN year_end(last_listed_year) END)
            AS list_end
    FROM reference_years
    LEFT JOIN listed_years USING (method)
    LEFT JOIN seals_end USING (method, reference_year)
    CROSS JOIN registers_end
),
-- Nothing is filed around the turn of the year, so a list that starts up to 15 days late leaves no gap.
cvm_lists AS (
    SELECT DISTINCT covers_from - 15 AS joins_from, covers_to FROM cvm_offerings
),
-- CVM's list takes over where the other sources stop, if they stop before the end of the year and of that list.
with_cvm AS (
    SELECT without_cvm.*, min(joins_from) AS cvm_start, max(covers_to) AS cvm_end
    FROM without_cvm
    LEFT JOIN cvm_lists
        ON greatest(register_end, list_end) >= joins_from
        AND greatest(register_end, list_end) < least(covers_to, year_end)
    GROUP BY ALL
),
by_sources AS (
    SELECT
        *, greatest(register_end, list_end, cvm_end) AS known_until,
        CASE
            WHEN greatest(whole_register_end, list_end) >= cvm_start
                THEN greatest(whole_register_end, list_end, cvm_end)
            ELSE greatest(whole_register_end, list_end)
        END AS whole_until
    FROM with_cvm
),
-- The analyst's statements count where they cover every year that the sources leave open.
with_statements AS (
    SELECT
        *, greatest(year(whole_until + 1), year(debenture_start)) AS first_open_year,
        first_open_year <= reference_year AND list_has_all(
            (SELECT coalesce(list(year), []) FROM complete_years), range(first_open_year, reference_year + 1)
        ) AS is_stated
    FROM by_sources
)
SELECT
    method, reference_year, sealed_end, register_end, whole_register_end, list_end, cvm_end,
    coalesce(list_end >= year_end, false) AS inside_list,
    greatest(known_until, CASE WHEN is_stated THEN year_end END) AS known_until,
    CASE WHEN is_stated THEN year_end ELSE whole_until END AS whole_until,
    CASE WHEN is_stated THEN first_open_year END AS stated_from
FROM with_statements
