-- Splits the change between two sets of components into Shapley values: each component's effect,
-- averaged over every order in which the components could have changed. The parts add up to the whole.
-- One row per pair and component.
WITH numbered AS MATERIALIZED (
    -- A component that did not change has no bit, which halves the orders to try.
    SELECT
        *, (before IS DISTINCT FROM after)::INTEGER AS moved,
        (moved << greatest(0, sum(moved) OVER (PARTITION BY pair ORDER BY parameter) - 1)::INTEGER) AS bit,
        (sum(moved) OVER (PARTITION BY pair))::INTEGER AS size
    FROM changes
), mixes AS (
    SELECT pair, mix, map(list(parameter), list(CASE WHEN mix & bit > 0 THEN after ELSE before END)) AS v
    FROM (SELECT *, unnest(range(1 << size)) AS mix FROM numbered)
    GROUP BY pair, mix
), mixed_rates AS MATERIALIZED (
    SELECT pair, mix, headline_rate(
        v['risk_free'], v['beta'], v['market_premium'],
        coalesce(v['country_risk'], v['activity_premium']), v['debenture_yield'],
        v['issuance_cost'], v['credit_spread'], v['debt_share'], v['tax_rate'], v['inflation']
    ) AS rate
    FROM mixes
)
SELECT
    n.pair, parameter, before, after,
    sum(
        (changed.rate - base.rate) * gamma(bit_count(base.mix) + 1) * gamma(greatest(1, size - bit_count(base.mix)))
        / gamma(size + 1)
        ORDER BY base.mix
    ) AS contribution
FROM numbered n
INNER JOIN mixed_rates base ON base.pair = n.pair AND base.mix & bit = 0
INNER JOIN mixed_rates changed ON changed.pair = n.pair AND changed.mix = base.mix + bit
GROUP BY n.pair, parameter, before, after
