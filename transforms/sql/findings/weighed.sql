-- The suspects with their effects, one row per method and entry. An effect is the rate as it is, less the rate with the
-- correction made. `effect` is that of the whole finding, and `item_effect` that of the entry alone. The columns that
-- end in _now are for this year's rate, and the others for later years where that is larger.
WITH
-- Transmission's suspects concern distribution too, through the activity premium.
entries AS (
    SELECT
        receiver.method, application_year, finding, entry, text, parameter, details, item,
        bool_or(suspects.method = receiver.method) AS is_own, bool_and(kind IS NOT NULL) AS has_correction,
        coalesce(bool_or(is_guess), false) AS is_guess,
        min(member) FILTER (suspects.method = receiver.method AND kind IN ('series', 'cost')) AS series,
        min(value) FILTER (suspects.method = receiver.method) AS corrected_to
    FROM suspects
    INNER JOIN in_methods receiver ON suspects.method IN (receiver.method, based_on)
    WHERE application_year >= first_application_year
    GROUP BY ALL
),
-- An entry that a segment has itself is listed once, in its own words.
listed AS (
    SELECT
        *, bool_and(has_correction) OVER (PARTITION BY method, finding) AS can_be_weighed,
        min(entry) OVER (PARTITION BY finding) = max(entry) OVER (PARTITION BY finding) AS is_only_entry
    FROM entries
    QUALIFY is_own OR NOT bool_or(is_own) OVER (PARTITION BY method, entry)
),
of_findings AS (
    SELECT subject::BIGINT AS finding, method, effect AS whole_effect, effect_now AS whole_now
    FROM scenario_effects
    WHERE purpose = 'finding'
),
of_entries AS (
    SELECT subject::BIGINT AS entry, method, effect AS entry_effect, effect_now AS entry_now
    FROM scenario_effects
    WHERE purpose = 'entry'
),
joined AS (
    SELECT
        method, application_year, text, parameter, details, item, is_own, is_guess, series, corrected_to,
        true AS is_weighed,
        CASE WHEN can_be_weighed THEN whole_effect END AS joint_effect,
        CASE WHEN can_be_weighed THEN whole_now END AS joint_now,
        CASE WHEN is_only_entry THEN joint_effect ELSE entry_effect END AS item_effect,
        CASE WHEN is_only_entry THEN joint_now ELSE entry_now END AS item_effect_now,
        -- Influential rows have nothing in common, so their finding has the effect of the largest.
        CASE text WHEN 'influential' THEN arg_max(item_effect, abs(item_effect_now)) OVER same ELSE joint_effect END
            AS effect,
        CASE text WHEN 'influential' THEN arg_max(item_effect_now, abs(item_effect_now)) OVER same ELSE joint_now END
            AS effect_now
    FROM listed
    LEFT JOIN of_findings USING (method, finding)
    LEFT JOIN of_entries USING (method, entry)
    WINDOW same AS (PARTITION BY method, finding)
)
SELECT * EXCLUDE (joint_effect, joint_now)
FROM joined
WHERE CASE
    WHEN text = 'influential' THEN is_own AND abs(item_effect_now) > influence_limit()
    WHEN is_own THEN true
    -- Distribution hears of transmission's suspect only if it moves its rate. Of those that cannot be weighed, only the
    -- debentures can.
    WHEN coalesce(item_effect, effect) IS NULL THEN parameter = 'debenture_yield'
    ELSE coalesce(item_effect, effect) <> 0
END
