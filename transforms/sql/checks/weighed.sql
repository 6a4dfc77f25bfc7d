-- The suspects with their effects, one row per method and entry. Transmission's concern distribution too,
-- where they move its rate.
WITH entries AS (
    SELECT
        taker.method, application_year, finding, entry, text, parameter, details, item,
        bool_or(suspects.method = taker.method) AS is_own, bool_and(kind IS NOT NULL) AS has_mend
    FROM suspects INNER JOIN in_methods taker ON suspects.method IN (taker.method, based_on)
    WHERE application_year >= first_application_year
    GROUP BY ALL
), effects AS (
    SELECT purpose, subject::BIGINT AS id, method, effect, effect_now
    FROM scenario_effects WHERE purpose IN ('finding', 'entry')
), joined AS (
    SELECT
        entries.*, CASE WHEN bool_and(has_mend) OVER same THEN whole.effect END AS whole_effect,
        CASE WHEN count(*) OVER (PARTITION BY entries.method, finding) = 1 THEN coalesce(alone.effect, whole.effect)
            ELSE alone.effect END AS own_effect
    FROM entries
    LEFT JOIN effects whole ON (whole.purpose, whole.id, whole.method) = ('finding', finding, entries.method)
    LEFT JOIN effects alone ON (alone.purpose, alone.id, alone.method) = ('entry', entry, entries.method)
    WINDOW same AS (PARTITION BY entries.method, finding)
)
SELECT
    method, application_year, text, parameter, details, item, own_effect AS item_effect, true AS is_weighed, is_own,
    -- Two errors that cancel today are still errors.
    larger(whole_effect, arg_max(own_effect, abs(own_effect)) OVER (PARTITION BY method, finding)) AS effect
FROM joined
WHERE is_own OR coalesce(coalesce(own_effect, whole_effect) <> 0, parameter = 'debenture_yield')
