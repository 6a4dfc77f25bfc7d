-- The firms that a beta has lost since the year before, weighed as if each still counted with its last known beta.
WITH
kept AS (
    SELECT method, application_year, reference_year, mean_beta, sum(coalesce(td_share, 1)) AS stakes
    FROM used_firms
    WHERE included
    GROUP BY ALL
),
named AS (
    SELECT method, application_year, json_object('firms', list_sort(list(DISTINCT ticker))) AS details
    FROM lost_firms
    GROUP BY ALL
)
SELECT
    method, application_year, 'firms_lost' AS text, 'unlevered_beta' AS parameter, details, 'value' AS kind,
    reference_year, (mean_beta * stakes + sum(last_beta * stake)) / (stakes + sum(stake)) AS value
FROM lost_firms
INNER JOIN kept USING (method, application_year, reference_year)
INNER JOIN named USING (method, application_year)
GROUP BY method, application_year, details, reference_year, mean_beta, stakes
