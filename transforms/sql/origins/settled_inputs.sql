-- What earlier dispatches fixed, one row per method, reference year and parameter. A seal settles only
-- the years after its own, so `since` is the first application year that may use the figure.
WITH offers AS (
    SELECT
        method, reference_year, parameter, value,
        CASE WHEN snapshot_id IS NULL THEN 'published' ELSE 'workbook' END AS settled_by,
        source AS citation, 0 AS since
    FROM published_by_reference_year
    UNION ALL
    -- No figures are at hand for a method that is based on another, but ANEEL's list fixes its debentures.
    SELECT method, reference_year, parameter, value, 'workbook', concat('ANEEL''s workbook of ', edition), 0
    FROM parameters INNER JOIN list_reach USING (method) INNER JOIN debenture_reach USING (method, reference_year)
    INNER JOIN in_methods USING (method)
    WHERE based_on IS NOT NULL AND inside_list AND origin = 'computed'
        AND parameter IN ('debenture_yield', 'activity_premium')
    UNION ALL
    SELECT
        taker.method, reference_year, parameter, value, 'seal',
        format('Sealed publication {} {}@r{}', sealed.method, application_year, revision), application_year + 1
    FROM sealed_figures sealed INNER JOIN in_methods taker
        ON taker.method = sealed.method OR based_on = sealed.method AND list_contains(shares, parameter)
    LEFT JOIN list_reach ON list_reach.method = taker.method
    WHERE reference_year > coalesce(last_listed_year, 0)
)
SELECT method, reference_year, parameter, value, settled_by, citation, since
FROM offers INNER JOIN in_methods USING (method)
ANTI JOIN (SELECT * FROM parameters WHERE origin = 'override') USING (method, reference_year, parameter)
WHERE list_contains(settles, parameter)
QUALIFY row_number() OVER (
    PARTITION BY method, reference_year, parameter
    ORDER BY list_position(['workbook', 'published', 'seal'], settled_by), since, citation) = 1
