-- A control that fails, weighed as if the newest year were off by as much. It names the file most likely at fault.
WITH
-- With no list of ANEEL's, the sample of debentures is our own. The latest year that ANEEL published shares most of its
-- window with the newest, so it says best how far the two samples are apart.
own_samples AS (
    SELECT *
    FROM debt_controls
    ANTI JOIN listed_yields USING (method, reference_year)
),
latest_gaps AS (
    SELECT
        method, application_year, 'own_sample' AS text, parameter, difference AS gap, passed,
        json_object('year', reference_year, 'ours', recomputed, 'published', settled) AS details
    FROM own_samples
    QUALIFY reference_year = max(reference_year) OVER (PARTITION BY method, application_year)
),
failed AS (
    SELECT
        method, application_year, parameter,
        arg_max(difference, abs(difference)) AS worst,
        arg_max(reference_year, abs(difference)) AS reference_year,
        arg_max(tolerance, abs(difference)) AS tolerance
    FROM controls
    ANTI JOIN own_samples USING (method, application_year, reference_year, parameter)
    WHERE NOT passed
    GROUP BY ALL
),
-- How far each firm's beta is from the median, in median deviations. The 0.01 keeps a tight sample from inflating it.
firms AS (
    SELECT
        method, reference_year, ticker AS subject, 'unlevered_beta' AS parameter,
        (unlevered_beta - median(unlevered_beta) OVER same) / (mad(unlevered_beta) OVER same + 0.01) AS distance
    FROM beta_sample
    WHERE included
    WINDOW same AS (PARTITION BY method, reference_year)
),
-- The likeliest file is that of a firm that stands far out on the gap's side. Next comes a file that bears on every
-- firm, and among equals the one that was given last.
blamed AS (
    SELECT
        failed.*,
        file_label(source, name, snapshot_id) AS file,
        distance * sign(worst) > 6 AS stands_far_out,
        subject IN (SELECT ticker FROM in_firms) AS is_one_firms
    FROM failed
    LEFT JOIN parameter_snapshots USING (method, reference_year, parameter)
    LEFT JOIN snapshots USING (snapshot_id)
    LEFT JOIN firms USING (method, reference_year, parameter, subject)
    QUALIFY row_number() OVER (
        PARTITION BY method, application_year, parameter
        ORDER BY
            CASE WHEN stands_far_out THEN -abs(distance) WHEN is_one_firms THEN 1 ELSE 0 END,
            CASE WHEN source IN ('workbook', 'sec') THEN 2 ELSE 1 END,
            added_at DESC NULLS LAST, fetched_at DESC, name) = 1
),
found AS (
    SELECT
        method, application_year, 'control_failed' AS text, parameter, worst AS gap,
        json_object('year', reference_year, 'gap', worst, 'tolerance', tolerance, 'file', file) AS details
    FROM blamed
    UNION ALL
    SELECT * EXCLUDE (passed) FROM latest_gaps WHERE NOT passed
)
SELECT method, application_year, text, parameter, details, 'value' AS kind, reference_year, value - gap AS value
FROM found
INNER JOIN checked_figures USING (method, application_year, parameter)
WHERE is_last
