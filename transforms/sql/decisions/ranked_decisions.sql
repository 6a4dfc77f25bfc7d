-- The one rule of authority. For each viewpoint and parameter, it ranks the decisions that the application year can
-- see, and rank 1 is in force. The decision for the latest year wins. A tie goes to an override, a seal, ANEEL and the
-- regulation, in that order. Among seals, the latest override wins, and else the first seal that settled the figure, so
-- that the order in which the years were sealed does not matter.
WITH
seen AS (
    SELECT *, max(for_year) FILTER (authority = 'regulation') OVER one_value AS rule_from
    FROM (SELECT DISTINCT method, application_year, reference_year FROM viewpoints)
    INNER JOIN decisions USING (method)
    WHERE application_year BETWEEN since AND until AND reference_year BETWEEN from_year AND until_year
    WINDOW one_value AS (PARTITION BY method, application_year, reference_year, parameter)
),
ordered AS (
    SELECT
        *, row_number() OVER by_authority AS place,
        authority = 'override' AND lead(authority) OVER by_authority IN ('seal', 'practice')
        AND lead(until_year) OVER by_authority = until_year AND lead(value) OVER by_authority = value AS repeats_a_seal
    FROM seen
    -- A newer regulation ends the changes to the older one.
    WHERE amends IS NULL OR amends >= rule_from
    WINDOW by_authority AS (
        PARTITION BY method, application_year, reference_year, parameter
        ORDER BY
            for_year DESC,
            list_position(['override', 'seal', 'aneel', 'kept_override', 'practice', 'regulation'], authority),
            seal_precedence(kind, is_override, sealed_in) DESC)
)
SELECT
    * EXCLUDE (place, repeats_a_seal),
    row_number() OVER (PARTITION BY method, application_year, reference_year, parameter ORDER BY place)::INTEGER AS rank
FROM ordered
-- An override that a seal has taken is that seal's decision from then on.
WHERE repeats_a_seal IS NOT true
