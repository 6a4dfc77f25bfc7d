-- Some series' yearly costs, had each cost the median share of its amount among the costs that are known.
-- A series that is not priced is given the mean yield.
WITH
known AS (
    SELECT median(cost_share) AS cost_share, avg(real_yield) AS mean_yield
    FROM issuance_cost_sample
    WHERE method = $method AND reference_year = $year
)
SELECT
    $method AS method, code AS member, min(issue_date) AS date, min(cost_share) AS cost_share,
    aneel_yearly_cost(min(cost_share), coalesce(min(real_yield), min(mean_yield)), min(term_days)) AS value
FROM debenture_sample
CROSS JOIN known
WHERE reference_year = $year AND list_contains($codes, code) AND term_days > 0 AND cost_share IS NOT NULL
GROUP BY code
