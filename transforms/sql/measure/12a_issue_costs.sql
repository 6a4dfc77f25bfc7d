-- §12a and §12c. The yearly cost of each issue whose cost is known. One row per method and series, for the reference
-- years from `since` to `until`.
WITH
readings AS (
    SELECT method, choice AS reading, from_year, holds_until FROM in_rules WHERE parameter = 'issuance_cost_reading'
)
SELECT
    'actual' AS scenario, receiver.method,
    known_costs.* EXCLUDE (method) REPLACE (greatest(since, from_year) AS since, least(until, holds_until) AS until),
    -- §12c. With k = cost / amount, j the real yield and n = days / 365: k / (1 - k) x j / (1 - (1 + j)^-n).
    aneel_yearly_cost(cost_share, real_yield, term_days) AS yearly_cost
FROM known_costs
-- Both segments take the same costs.
INNER JOIN in_methods receiver ON coalesce(based_on, receiver.method) = known_costs.method
INNER JOIN readings ON readings.method = receiver.method AND from_year <= until AND since <= holds_until
WHERE term_days > 0
    -- §12a names transmission companies only. ANEEL averages every issuer, distributors and holdings too.
    AND cost_counts(is_transmission, reading)
