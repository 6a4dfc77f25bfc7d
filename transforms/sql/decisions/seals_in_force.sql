/* table seals_in_force: The seals that count for later years, one row per method and application year. A withdrawn or replaced revision does not count, and neither does a practice seal, which is one of a year that ANEEL had already decided.
fixes_the_rate: Always true, except while a seal of an earlier release is verified, since practice seals then counted.
replaces_the_list: True where later years read the seal's rows in place of ANEEL's list.
*/
WITH
-- While a seal is verified, the seals before it are known only by their entries.
sealed AS (
    SELECT method, application_year, binds FROM publications WHERE is_current
    UNION
    SELECT method, application_year, binds FROM sealed_figures
    UNION
    SELECT method, application_year, binds FROM sealed_issuers
)
SELECT
    method, application_year, binds AS fixes_the_rate,
    binds OR application_year - 1 > coalesce(last_year, 0) AS replaces_the_list
FROM sealed
LEFT JOIN workbook_edition ON true
WHERE binds OR practice_seals_count()
ORDER BY ALL
