-- Each constant, one row per method and reference year. It is the year's override, or else what the last settled
-- year used, or else the value in the method's file. `stated_value` is what it would be without the override.
WITH
regulation AS (
    SELECT
        method, reference_year, parameter, from_year, value AS regulation_value, citation AS regulation_citation,
        adds_to, coalesce(assumed, false) AS is_assumed_by_method
    FROM (SELECT DISTINCT method, reference_year FROM application_years)
    INNER JOIN in_rules USING (method)
    WHERE from_year <= reference_year
    QUALIFY from_year = max(from_year) OVER (PARTITION BY method, reference_year, parameter)
),
changed AS (
    SELECT method, year AS reference_year, parameter, value AS set_value, reason AS set_reason
    FROM set_values
    WHERE basis = 'reference'
),
last_settled AS (
    SELECT method, reference_year, parameter, settled_year, value, holds_since, reason, source, citation
    FROM regulation
    INNER JOIN settled_constants USING (method, parameter)
    -- A seal does not feed its own year, which must stay open to a rectification.
    WHERE (settled_year < reference_year OR settled_year = reference_year AND source = 'workbook')
        AND from_year <= rule_from
    QUALIFY row_number() OVER (
        PARTITION BY method, reference_year, parameter
        ORDER BY settled_year DESC, list_position(['seal', 'workbook', 'override'], source)) = 1
),
carried AS (
    SELECT last_settled.*
    FROM last_settled
    INNER JOIN regulation USING (method, reference_year, parameter)
    WHERE differ(value, regulation_value) AND NOT is_assumed_by_method
        -- The workbook no longer confirms an assumed constant once the analyst has set another value.
        OR is_assumed_by_method AND NOT (source = 'workbook' AND EXISTS (
            SELECT 1
            FROM changed later
            WHERE (later.method, later.parameter) = (last_settled.method, last_settled.parameter)
                AND later.reference_year > settled_year AND later.reference_year < last_settled.reference_year
                AND differ(set_value, last_settled.value)))
)
SELECT
    method, reference_year, parameter, coalesce(set_value, carried.value, regulation_value) AS value,
    coalesce(carried.value, regulation_value) AS stated_value, regulation_value,
    coalesce(carried.citation, regulation_citation) AS citation, adds_to,
    is_assumed_by_method AND carried.value IS NULL AS assumed, is_assumed_by_method,
    CASE WHEN set_value IS NOT NULL THEN 'this_year' ELSE source END AS source, settled_year,
    CASE WHEN set_value IS NOT NULL THEN reference_year ELSE holds_since END AS holds_since,
    coalesce(set_reason, reason) AS reason
FROM regulation
LEFT JOIN carried USING (method, reference_year, parameter)
LEFT JOIN changed USING (method, reference_year, parameter)
