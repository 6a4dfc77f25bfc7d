-- §8d iv. The weighted mean of the unlevered betas, or the floor if the rule has one. One row per reference year.
-- §8d v, the relevering, needs the capital structure, so it is in 13_capital_structure.sql.
SELECT
    scenario, method, reference_year, greatest(sum(weight * unlevered_beta ORDER BY ticker), min(beta_floor)) AS value,
    max(last_week) AS window_end, count(*) AS observations
FROM firm_betas
WHERE included
GROUP BY ALL
