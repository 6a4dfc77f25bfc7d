-- One row per finding. Each check's row names a `text` in messages.toml, with `details` to fill it. Rows that
-- differ only in their `item` are one finding, which lists them. A check may say that it `matters` not here.
WITH grouped AS (
    SELECT
        method, application_year, text, parameter, details, read_by, sum(found.effect ORDER BY item) AS effect,
        coalesce(bool_or(matters), true) AS matters,
        list(item ORDER BY abs(found.effect) DESC, item) FILTER (item IS NOT NULL) AS items
    FROM every('checks/findings') found
    GROUP BY ALL
)
SELECT row_number() OVER () AS id, * FROM grouped
