-- Splits the change between two sets of components into Shapley values: each component's effect,
-- averaged over every order in which the components could have changed. The parts add up to the whole.
-- One row per pair and component.
WITH
-- Each component that changed gets one bit of a number. One that did not change gets none, which halves the work.
numbered AS MATERIALIZED (
    SELECT
        *, (before IS DISTINCT FROM after) AS has_moved,
        count(*) FILTER (has_moved) OVER (PARTITION BY pair ORDER BY parameter) AS place,
        CASE WHEN has_moved THEN (1 << (place - 1)::INTEGER) ELSE 0 END AS bit,
        (count(*) FILTER (has_moved) OVER (PARTITION BY pair))::INTEGER AS movers
    FROM changes
),
-- A mix is one such number: the components whose bits it has take their new values, and the others keep the old.
mixes AS (
    SELECT pair, mix, map(list(parameter), list(CASE WHEN mix & bit > 0 THEN after ELSE before END)) AS part
    FROM (SELECT *, unnest(range(1 << movers)) AS mix FROM numbered)
    GROUP BY pair, mix
),
mixed_rates AS MATERIALIZED (
    SELECT pair, mix, headline_rate(
        part['risk_free'], part['beta'], part['market_premium'], premiums(part), part['debenture_yield'],
        part['issuance_cost'], part['credit_spread'], part['debt_share'], part['tax_rate'], part['inflation']
    ) AS rate
    FROM mixes
),
-- A component's effect on each mix that lacks it. gamma(n + 1) is n factorial, the number of orders of n components.
effects AS (
    SELECT
        component.pair, parameter, before, after, base.mix, changed.rate - base.rate AS effect,
        gamma(bit_count(base.mix) + 1) AS orders_before,
        gamma(greatest(1, movers - bit_count(base.mix))) AS orders_after,
        gamma(movers + 1) AS all_orders
    FROM numbered component
    INNER JOIN mixed_rates base ON base.pair = component.pair AND base.mix & bit = 0
    INNER JOIN mixed_rates changed ON changed.pair = component.pair AND changed.mix = base.mix + bit
)
SELECT
    pair, parameter, before, after, sum(effect * orders_before * orders_after / all_orders ORDER BY mix) AS contribution
FROM effects
GROUP BY pair, parameter, before, after
