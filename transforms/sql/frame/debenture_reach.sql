-- How far the debentures are known, one row per reference year of a rolling method.
WITH registers_reach AS (
    SELECT max(vintage) AS register_end, max(vintage) FILTER (has_ended_issues) AS whole_register_end
    FROM registers WHERE NOT is_excerpt
), sealed AS (
    SELECT method, reference_year, year_end(max(application_year) - 1) AS sealed_end
    FROM reference_years INNER JOIN seals_in_force USING (method) WHERE application_year <= reference_year
    GROUP BY ALL
)
SELECT
    method, reference_year, sealed_end,
    greatest(sealed_end, CASE WHEN first_listed_year <= year(debenture_start) THEN year_end(last_listed_year) END
    ) AS list_end,
    coalesce(list_end >= year_end, false) AS inside_list, register_end, whole_register_end,
    greatest(register_end, list_end) AS known_until, greatest(whole_register_end, list_end) AS whole_until
FROM reference_years LEFT JOIN list_reach USING (method) LEFT JOIN sealed USING (method, reference_year)
CROSS JOIN registers_reach
