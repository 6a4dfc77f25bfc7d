-- The rows of audit, with their texts as the macro `said` gives them.
WITH
found AS (
    SELECT
        method, effect_now, details ->> 'check' AS "check", as_said(details -> 'subject') AS subject,
        (details ->> 'reference_year')::INTEGER AS reference_year, (details ->> 'published')::DOUBLE AS published,
        (details ->> 'recomputed')::DOUBLE AS recomputed, as_said(details -> 'message') AS message,
        as_said(details -> 'cell') AS cell, (details ->> 'has_segment')::BOOLEAN AS has_segment,
        (details ->> 'known_effect')::DOUBLE AS known_effect
    FROM weighed
    WHERE text = 'in_workbook' AND is_own
)
SELECT
    "check", subject, reference_year, published, recomputed, 1e4 * coalesce(known_effect, 0 - effect_now) AS effect_bp,
    message, CASE WHEN has_segment THEN method END AS method, cell
FROM found
ORDER BY abs(effect_bp) DESC NULLS LAST, "check", in_english(subject), reference_year, in_english(cell)
