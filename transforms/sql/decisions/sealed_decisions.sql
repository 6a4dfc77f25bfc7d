-- What the seals in force decided, in the columns of `decisions`, and the constants that they only inherited. No other
-- model reads sealed_figures.
WITH
-- A figure that the segments share is decided by the seal of either segment, and by a segment's own seal first.
sealed AS (
    SELECT
        sealed.* REPLACE (receiver.method AS method), sealed.method AS sealed_for, carries AS value_for_later_years,
        fixes_the_rate, replaces_the_list, list_contains(settles, parameter) AS is_settled,
        seal_label(sealed.method, application_year, revision) AS seal
    FROM sealed_figures sealed
    INNER JOIN seals_in_force USING (method, application_year)
    INNER JOIN in_methods receiver ON receiver.method = sealed.method
        OR is_shared AND family = 'rolling' AND application_year < (SELECT parted_in FROM parting)
    WHERE is_own AND is_settled OR carries IS NOT NULL
    QUALIFY row_number() OVER (
        PARTITION BY receiver.method, application_year, reference_year, parameter
        ORDER BY receiver.method = sealed.method DESC) = 1
),
figures AS (
    SELECT
        method, parameter, 'figure' AS kind, reference_year AS for_year, reference_year AS from_year,
        reference_year AS until_year, value, CASE WHEN fixes_the_rate THEN 'seal' ELSE 'practice' END AS authority,
        application_year AS sealed_in, origin = 'override' AS is_override, observations,
        coalesce(settled_by, 'seal') AS settled_by, CASE WHEN settled_by IS NULL THEN seal ELSE citation END AS citation
    FROM sealed
    WHERE is_settled
),
constants AS (
    SELECT
        * EXCLUDE (settled_by, citation, observations), 'constant' AS kind, 'seal' AS authority, 'seal' AS settled_by,
        application_year AS sealed_in, seal AS citation, rule_from AS amends
    FROM sealed
    WHERE value_for_later_years IS NOT NULL AND replaces_the_list
),
-- A sealed year keeps the constant that it was sealed with, though its override has left the table.
for_their_own_year AS (
    SELECT
        method, parameter, kind, reference_year AS for_year, reference_year AS from_year, reference_year AS until_year,
        value, authority, sealed_in, true AS is_override, settled_by, citation
    FROM constants
    WHERE origin = 'override'
),
-- A seal decides a constant only if it set it. A constant that it took from an earlier decision stays that decision's.
-- A constant that it took from the regulation is kept, but dates from the regulation, so any later decision wins.
for_later_years AS (
    SELECT
        method, parameter, kind,
        CASE WHEN was_set_by_seal(holds_since, reference_year) THEN reference_year ELSE amends END AS for_year,
        reference_year + 1 AS from_year, forever() AS until_year, value_for_later_years AS value, authority, sealed_in,
        settled_by, citation, amends, holds_since, reason,
        NOT was_set_by_seal(holds_since, reference_year) AND holds_since IS NOT NULL AS is_inherited
    FROM constants
)
-- A seal does not feed its own year, which must stay open to a rectification.
SELECT *, sealed_in + 1 AS since
FROM (
    SELECT * FROM figures
    UNION ALL BY NAME
    SELECT * FROM for_their_own_year
    UNION ALL BY NAME
    SELECT * FROM for_later_years
)
