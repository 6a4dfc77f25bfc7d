-- Values set by the analyst, one row per method, basis, year and parameter. A figure that the
-- segments share is set for both. A fixed method's two bases are one.
WITH
-- Each value is offered to every method that it could set. A method's own value has the first claim, and one that it
-- shares from its base the second. For the one tax rate, transmission's value has the first claim in both segments.
offers AS (
    SELECT
        receiver.method, CASE family WHEN 'fixed' THEN 'reference' ELSE given.basis END AS basis, year, parameter,
        value, reason, snapshot_id, given.basis AS given_basis, given.method AS given_for,
        CASE
            WHEN family = 'rolling' AND is_one_for_both_segments(parameter) AND giver.segment IS NOT NULL
                THEN CASE giver.segment WHEN 'T' THEN 'first' ELSE 'second' END
            WHEN receiver.method = given.method THEN 'first'
            WHEN based_on = given.method AND list_contains(shares, parameter) THEN 'second'
        END AS claim
    FROM overrides given
    LEFT JOIN in_segments giver USING (method)
    CROSS JOIN in_methods receiver
    WHERE claim IS NOT NULL
)
SELECT method, basis, year, parameter, value, reason, snapshot_id, given_for
FROM offers
QUALIFY row_number() OVER (
    PARTITION BY method, basis, year, parameter
    ORDER BY list_position(['first', 'second'], claim), given_basis) = 1
