-- §11b and §11c ii. The mean real yield of the series issued from January of t-9 to December of t.
-- One row per reference year.
WITH
listed AS (
    SELECT
        scenario, method, reference_year, debenture_statistic AS statistic, avg(real_yield ORDER BY code) AS mean,
        list(real_yield ORDER BY code) FILTER (statistic <> 'mean') AS figures, count(*) AS observations
    FROM reference_years
    INNER JOIN sample_series USING (scenario, method)
    WHERE reason_code = 'included' AND issue_year BETWEEN year(debenture_start) AND reference_year
        AND reference_year BETWEEN since AND until
    GROUP BY ALL
)
SELECT * EXCLUDE (mean), coalesce(robust_mean(statistic, figures), mean) AS value FROM listed
