-- The series and costs that a finding doubts too little to block, each with its largest doubt.
SELECT
    parameter, series AS code, arg_max(finding_rows.code, abs(effect)) AS doubt,
    arg_max_null(corrected_to, abs(effect)) AS doubt_value
FROM finding_rows
WHERE method = $method AND year = $year AND is_doubt AND NOT blocking AND series IS NOT NULL AND effect <> 0
GROUP BY parameter, series
