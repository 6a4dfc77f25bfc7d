-- How far the debentures are known, one row per reference year of a rolling method.
WITH registers_reach AS (
    SELECT max(vintage) AS register_end, max(vintage) FILTER (has_ended_issues) AS whole_register_end
    FROM registers WHERE NOT is_excerpt
), sealed AS (
    SELECT method, reference_year, year_end(max(application_year) - 1) AS sealed_end
    FROM reference_years INNER JOIN seals_in_force USING (method) WHERE application_year <= reference_year
    GROUP BY ALL
), known AS (
    SELECT
        method, reference_year, year_end, sealed_end, register_end, whole_register_end,
        greatest(sealed_end, CASE WHEN first_listed_year <= year(debenture_start) THEN year_end(last_listed_year) END
        ) AS list_end
    FROM reference_years LEFT JOIN list_reach USING (method) LEFT JOIN sealed USING (method, reference_year)
    CROSS JOIN registers_reach
), offered AS (
    -- Where no register reaches the year's end, CVM's list goes on from what is known, if it leaves no gap
    -- longer than the turn of a year does.
    SELECT known.*, min(covers_from) - 15 AS cvm_start, max(covers_to) AS cvm_end
    FROM known LEFT JOIN (SELECT DISTINCT covers_from, covers_to FROM cvm_offerings)
        ON greatest(register_end, list_end) BETWEEN covers_from - 15 AND least(covers_to, year_end) - 1
    GROUP BY ALL
)
SELECT
    * EXCLUDE (year_end, cvm_start), coalesce(list_end >= year_end, false) AS inside_list,
    greatest(register_end, list_end, cvm_end) AS known_until,
    greatest(
        whole_register_end, list_end, CASE WHEN greatest(whole_register_end, list_end) >= cvm_start THEN cvm_end END
    ) AS whole_until
FROM offered
