-- A settled figure that another document gives otherwise, or that an override changes. One row per method,
-- application year, reference year and parameter, with the other value that is furthest from the one in use.
WITH
earlier_years AS (
    SELECT method, application_year, reference_year, parameter, value AS used, origin, settled_by AS used_by,
        citation AS used_from
    FROM yearly_figures
    WHERE NOT is_last AND origin IN ('settled', 'override')
),
-- Every document that the application year may use, beside what is known of the one in force.
offers AS (
    SELECT
        earlier_years.*, value AS other, citation AS other_from, settled_by AS other_by, sealed_in AS other_sealed_in,
        rank = min(rank) OVER same_figure AS is_in_force,
        arg_min_null(sealed_in, rank) OVER same_figure AS held_by_seal,
        arg_min(is_override, rank) OVER same_figure AS was_overridden
    FROM earlier_years
    INNER JOIN ranked_figures USING (method, application_year, reference_year, parameter)
    WHERE authority <> 'override'
    WINDOW same_figure AS (PARTITION BY method, application_year, reference_year, parameter)
),
judged AS (
    SELECT
        *,
        -- A seal that overrode a year which was already settled did so knowing the other value.
        was_overridden AND reference_year < held_by_seal - 1 AS was_known,
        -- The figures that ship with the program are a second-hand copy of the workbook.
        used_by = 'workbook' AND other_by = 'published' AS is_only_a_copy
    FROM offers
)
SELECT
    method, application_year, reference_year, parameter, origin = 'override' AS is_overridden, used, other, used_from,
    other_from, held_by_seal, coalesce(held_by_seal, other_sealed_in) AS sealed_in
FROM judged
WHERE CASE origin
    WHEN 'override' THEN is_in_force AND differ(used, other)
    ELSE differ(used, other) AND was_known IS NOT true AND NOT is_only_a_copy
END
QUALIFY row_number() OVER (
    PARTITION BY method, application_year, reference_year, parameter ORDER BY abs(used - other) DESC, other_from) = 1
