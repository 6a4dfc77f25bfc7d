-- The suspects with their effects, one row per method and entry. An effect is the rate as it is, less the rate with the
-- correction made. It is NULL where there is no correction.
--   effect_now, item_effect_now  on this year's rate, of the whole finding and of the entry alone
--   effect, item_effect          the same, or the effect on later years where that is larger
--   is_own                       false for an entry of transmission's that is told to distribution
WITH
-- 1. One row for each entry and each segment that it may concern. Transmission's reach distribution through what the
-- two share. A segment that has the entry itself hears only its own.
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
    GROUP BY receiver.method, application_year, finding, entry, text, parameter, details, item
    QUALIFY is_own OR NOT bool_or(is_own) OVER (PARTITION BY receiver.method, entry)
),
-- 2. The whole finding has an effect only if each of its entries has a correction.
whole_findings AS (
    SELECT method, finding, effect, effect_now
    FROM (SELECT method, finding FROM entries GROUP BY ALL HAVING bool_and(has_correction))
    INNER JOIN (SELECT subject::BIGINT AS finding, * FROM scenario_effects WHERE purpose = 'finding')
        USING (method, finding)
),
-- 3. Each entry alone. The only entry of a finding needs no scenario of its own.
single_entries AS (
    SELECT method, subject::BIGINT AS entry, effect AS item_effect, effect_now AS item_effect_now
    FROM scenario_effects
    WHERE purpose = 'entry'
    UNION ALL
    SELECT method, entry, effect, effect_now
    FROM (SELECT finding, min(entry) AS entry FROM entries GROUP BY finding HAVING min(entry) = max(entry))
    INNER JOIN whole_findings USING (finding)
),
with_effects AS (
    SELECT * EXCLUDE (entry, has_correction), true AS is_weighed
    FROM entries
    LEFT JOIN whole_findings USING (method, finding)
    LEFT JOIN single_entries USING (method, entry)
),
-- 4. Distribution is told of transmission's entry only if it moves its rate, or is a debenture that cannot be weighed.
doubts AS (
    SELECT *
    FROM with_effects
    WHERE text <> 'influential'
        AND (is_own OR coalesce(coalesce(item_effect, effect) <> 0, parameter = 'debenture_yield', false))
),
-- 5. An influential row is no doubt. Such rows have nothing in common, so their finding has the effect of the largest.
influential_rows AS (
    SELECT * REPLACE (
        arg_max(item_effect, abs(item_effect_now)) OVER one_finding AS effect,
        arg_max(item_effect_now, abs(item_effect_now)) OVER one_finding AS effect_now)
    FROM with_effects
    WHERE text = 'influential'
    WINDOW one_finding AS (PARTITION BY method, finding)
    QUALIFY is_own AND abs(item_effect_now) > influence_limit()
)
SELECT * EXCLUDE (finding) FROM (FROM doubts UNION ALL FROM influential_rows)
