-- A control that fails, with the files that feed it, those given by hand first; and one that cannot be run.
WITH failed AS (
    SELECT
        method, application_year, parameter, arg_max(difference, abs(difference)) AS worst,
        arg_max(reference_year, abs(difference)) AS worst_year, count(*) AS years, min(tolerance) AS tolerance
    FROM controls WHERE NOT passed GROUP BY ALL
), feeding AS (
    SELECT
        method, reference_year AS worst_year, parameter,
        list(file_label(source, name, snapshot_id)
            ORDER BY added_at DESC NULLS LAST, fetched_at DESC, source, name) AS files
    FROM parameter_snapshots SEMI JOIN failed USING (method, parameter) INNER JOIN snapshots USING (snapshot_id)
    GROUP BY ALL
)
SELECT
    method, application_year, CASE parameter WHEN 'unlevered_beta' THEN 'beta_control_failed'
        ELSE 'control_failed' END AS text, parameter,
    json_object('year', worst_year, 'gap', worst, 'tolerance', tolerance, 'years', years, 'files',
        files[:8]) AS details,
    worst * all_years_effect / step AS effect
FROM failed LEFT JOIN feeding USING (method, worst_year, parameter)
LEFT JOIN sensitivities USING (method, application_year, parameter)
UNION ALL BY NAME
SELECT method, application_year, 'no_control' AS text, json_object('name', parameter) AS item
FROM used INNER JOIN in_methods USING (method) ANTI JOIN controls USING (method, application_year, parameter)
WHERE is_last AND len(settles) > 0 AND parameter IN ('risk_free', 'market_premium', 'unlevered_beta')
