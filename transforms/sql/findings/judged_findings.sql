-- One row per finding, with whether it blocks. given.sql has the shape of a check's row, as check_row.
WITH
grouped AS (
    SELECT
        method, application_year, text, parameter, details, read_by, max(effect) AS effect,
        max(effect_now) AS effect_now, coalesce(bool_or(matters), true) AS matters,
        coalesce(bool_or(is_weighed), false) AS is_weighed, coalesce(bool_or(is_own), true) AS is_own,
        coalesce(bool_or(is_guess), false) AS is_guess,
        sum(item_effect) FILTER (item_effect > 0 AND item IS NOT NULL) AS rows_up,
        sum(item_effect) FILTER (item_effect < 0 AND item IS NOT NULL) AS rows_down,
        list(
            { 'item': item, 'effect': item_effect, 'now': item_effect_now, 'series': series, 'to': corrected_to }
            ORDER BY abs(item_effect) DESC, item) FILTER (item IS NOT NULL) AS items
    FROM (SELECT * FROM every('findings/raised') UNION ALL BY NAME SELECT * FROM weighed)
    -- The workbook's own discrepancies are for the audit.
    WHERE text <> 'in_workbook'
    GROUP BY ALL
),
-- Any row of a finding may be right while the others are wrong, so rows of opposite sign do not cancel.
sized AS (
    SELECT
        grouped.*, filed_as AS code, position, texts.severity AS usual_severity,
        texts.blocking AND matters AS is_doubt,
        rows_up > 0 AND rows_down < 0 AS pulls_both_ways,
        coalesce(texts.either_way, false) AS has_no_sign,
        CASE WHEN has_no_sign THEN -effect END AS other_way,
        greatest(0, effect, other_way, CASE WHEN pulls_both_ways THEN rows_up END) AS pushes_up,
        -least(0, effect, other_way, CASE WHEN pulls_both_ways THEN rows_down END) AS pushes_down,
        greatest(pushes_up, pushes_down) AS size,
        is_doubt AND (always OR effect IS NULL OR size >= blocking_limit()) AS blocks_alone,
        is_doubt AND NOT blocks_alone AS is_small_doubt
    FROM grouped
    LEFT JOIN in_messages texts ON texts.code = text
    WHERE CASE WHEN texts.code IS NULL THEN error(concat('messages.toml has no text named ', text)) ELSE true END
),
-- For the same reason, the small doubts of one rate that push it the same way are added.
summed AS (
    SELECT
        *,
        sum(pushes_up) FILTER (is_small_doubt) OVER one_rate >= blocking_limit() AS too_much_up,
        sum(pushes_down) FILTER (is_small_doubt) OVER one_rate >= blocking_limit() AS too_much_down,
        -- Under a five-hundredth of the limit, a doubt has no part in the sum.
        is_small_doubt AND (
            too_much_up AND pushes_up > blocking_limit() / 500 OR too_much_down AND pushes_down > blocking_limit() / 500
        ) AS adds_up
    FROM sized
    WINDOW one_rate AS (PARTITION BY method, application_year)
)
SELECT
    row_number() OVER () AS id, blocks_alone OR adds_up AS blocking,
    CASE
        WHEN NOT matters THEN 'info'
        -- A tenth of the limit cannot show in the printed rate.
        WHEN is_small_doubt AND NOT adds_up AND size < blocking_limit() / 10 THEN 'info'
        ELSE usual_severity
    END AS severity,
    *
FROM summed
