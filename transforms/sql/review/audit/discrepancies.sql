-- The rows of audit, with their texts as the macro `said` gives them.
WITH
owners AS (
    SELECT method, segment FROM in_methods WHERE family = 'rolling'
),
-- A check gives either its `effect` on the rate, or the `shift` that it makes in a parameter. A slope turns a shift
-- into an effect.
slopes AS (
    SELECT method, application_year - 1 AS reference_year, parameter, newest_year_effect / step AS slope
    FROM sensitivities
    UNION ALL
    -- A year before any rate's newest counts only as one of the first rate's earlier years, if at all.
    SELECT
        method, application_year - years_before, parameter,
        CASE
            WHEN years_before > rule['averaged_years'] THEN 0
            ELSE (all_years_effect - newest_year_effect) / (rule['averaged_years'] - 1) / step
        END
    FROM sensitivities
    INNER JOIN in_methods USING (method)
    CROSS JOIN range(2, 30) earlier (years_before)
    CROSS JOIN (SELECT rule FROM audit_frame)
    WHERE application_year = first_application_year
)
SELECT
    "check", coalesce(about, said('{}', subject)) AS subject, reference_year::INTEGER AS reference_year,
    published::DOUBLE AS published, recomputed::DOUBLE AS recomputed,
    1e4 * coalesce(effect, CASE shift WHEN 0 THEN 0 ELSE shift * slope END) AS effect_bp, message, method, cell
FROM every('review/audit/checks') found
LEFT JOIN owners USING (segment)
LEFT JOIN slopes USING (method, reference_year, parameter)
ORDER BY
    abs(effect_bp) DESC NULLS LAST, "check", coalesce(found.subject, in_english(about)), reference_year,
    in_english(cell)
