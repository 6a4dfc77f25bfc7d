-- Each constant, one row per method and reference year, as the rate for which that year is the newest has it.
-- `stated_value` is what it would be without the year's own override.
WITH
ranked AS (
    SELECT *
    FROM ranked_decisions
    SEMI JOIN application_years USING (method, reference_year)
    WHERE kind = 'constant' AND application_year = reference_year + 1
),
regulation AS (
    SELECT
        method, reference_year, parameter, ranked.value AS regulation_value, ranked.citation AS regulation_citation,
        ranked.choice, adds_to, coalesce(assumed, false) AS is_assumed_by_method
    FROM ranked
    INNER JOIN in_rules USING (method, parameter, from_year)
    WHERE authority = 'regulation' AND ranked.for_year = rule_from
),
changed AS (
    SELECT method, reference_year, parameter, value AS set_value, reason AS set_reason
    FROM ranked
    WHERE authority = 'override'
),
without_override AS (
    SELECT
        method, reference_year, parameter, authority, coalesce(sealed_in - 1, for_year) AS settled_year, value,
        holds_since, reason, settled_by AS source, citation
    FROM ranked
    WHERE authority <> 'override'
    QUALIFY rank = min(rank) OVER (PARTITION BY method, reference_year, parameter)
),
-- A decision is worth naming if it changes the regulation's value, or confirms a value that is only assumed.
carried AS (
    SELECT decided.*
    FROM without_override decided
    INNER JOIN regulation USING (method, reference_year, parameter)
    WHERE authority <> 'regulation' AND CASE
        WHEN NOT is_assumed_by_method THEN differ(value, regulation_value)
        -- The workbook no longer confirms an assumed constant once the analyst has set another value.
        ELSE source <> 'workbook' OR NOT EXISTS (
            SELECT 1
            FROM changed later
            WHERE (later.method, later.parameter) = (decided.method, decided.parameter)
                AND later.reference_year > settled_year AND later.reference_year < decided.reference_year
                AND differ(set_value, decided.value))
    END
)
SELECT
    method, reference_year, parameter, coalesce(set_value, carried.value, regulation_value) AS value,
    coalesce(carried.value, regulation_value) AS stated_value, regulation_value,
    coalesce(carried.citation, regulation_citation) AS citation, adds_to,
    is_assumed_by_method AND carried.value IS NULL AS assumed, is_assumed_by_method,
    CASE WHEN set_value IS NOT NULL THEN 'this_year' ELSE source END AS source, settled_year,
    CASE WHEN set_value IS NOT NULL THEN reference_year ELSE holds_since END AS holds_since,
    coalesce(set_reason, reason) AS reason, choice
FROM regulation
LEFT JOIN carried USING (method, reference_year, parameter)
LEFT JOIN changed USING (method, reference_year, parameter)
