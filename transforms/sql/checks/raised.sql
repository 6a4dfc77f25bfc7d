-- One row per finding. Each check's row names a `text` in messages.toml, with `details` to fill it. Rows that
-- differ only in their `item` are one finding, which lists them. A check may say that it `matters` not here.
WITH grouped AS (
    SELECT
        method, application_year, text, parameter, details, read_by, max(effect) AS effect,
        coalesce(bool_or(matters), true) AS matters, coalesce(bool_or(is_weighed), false) AS is_weighed,
        coalesce(bool_or(is_own), true) AS is_own,
        list({ 'item': item, 'effect': item_effect } ORDER BY abs(item_effect) DESC, item)
            FILTER (item IS NOT NULL) AS items
    FROM (SELECT * FROM every('checks/findings') UNION ALL BY NAME SELECT * FROM weighed)
    GROUP BY ALL
), sized AS (
    SELECT
        grouped.*, filed_as AS code, position, CASE WHEN matters THEN severity ELSE 'info' END AS severity,
        blocking AND matters AS doubts, doubts AND (always OR coalesce(abs(effect) >= half_a_point(), true)) AS is_large
    FROM grouped INNER JOIN in_messages texts ON texts.code = text
), summed AS (
    -- Any of the small ones may be right, so those that push one way are added.
    SELECT
        *, doubts AND NOT is_large AND abs(effect) > 1e-7 AND half_a_point() <= abs(
            sum(effect) FILTER (doubts AND NOT is_large) OVER (PARTITION BY method, application_year, effect > 0)
        ) AS adds_up
    FROM sized
)
SELECT
    row_number() OVER () AS id, is_large OR adds_up AS blocking,
    -- A doubt that cannot show in the rate is only a note.
    * REPLACE (CASE WHEN doubts AND NOT (is_large OR adds_up) AND abs(effect) < half_a_point() / 10 THEN 'info'
        ELSE severity END
        AS severity)
FROM summed
