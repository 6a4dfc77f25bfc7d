-- A control that fails, weighed as if the newest year were off by as much, with the likeliest file: that of a firm
-- whose beta stands far out on the gap's side, else the last given of those that bear on every firm.
WITH failed AS (
    SELECT
        method, application_year, parameter, arg_max(difference, abs(difference)) AS worst,
        arg_max(reference_year, abs(difference)) AS reference_year, arg_max(tolerance, abs(difference)) AS tolerance
    FROM controls WHERE NOT passed GROUP BY ALL
), firms AS (
    SELECT
        method, reference_year, ticker AS subject, 'unlevered_beta' AS parameter,
        (unlevered_beta - median(unlevered_beta) OVER same) / (mad(unlevered_beta) OVER same + 0.01) AS distance
    FROM beta_sample WHERE included WINDOW same AS (PARTITION BY method, reference_year)
), blamed AS (
    SELECT failed.*, file_label(source, name, snapshot_id) AS file
    FROM failed LEFT JOIN parameter_snapshots USING (method, reference_year, parameter)
    LEFT JOIN snapshots USING (snapshot_id) LEFT JOIN firms USING (method, reference_year, parameter, subject)
    QUALIFY row_number() OVER (
        PARTITION BY method, application_year, parameter
        ORDER BY CASE WHEN distance * sign(worst) > 6
            THEN -abs(distance) WHEN subject IN (SELECT ticker FROM in_firms) THEN 1 ELSE 0 END,
            source IN ('workbook', 'sec'), added_at DESC NULLS LAST, fetched_at DESC, name) = 1
)
SELECT
    method, application_year, 'control_failed' AS text, parameter,
    json_object('year', blamed.reference_year, 'gap', worst, 'tolerance', tolerance, 'file', file) AS details,
    'value' AS kind, used.reference_year, value - worst AS value
FROM blamed INNER JOIN used USING (method, application_year, parameter) WHERE is_last
