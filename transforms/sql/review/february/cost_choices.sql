-- While no issue of the newest year has a known cost, the issuance cost can follow the older rows, as §12 says, or stay
-- at ANEEL's last figure, which may be a deliberate freeze. One row per application year that has this choice.
WITH
older_rows AS (
    SELECT
        method, reference_year, avg(yearly_cost) AS from_rows, count(*) AS issues,
        max(year(issue_date)) AS latest_issue_year
    FROM issuance_cost_sample
    GROUP BY ALL
)
SELECT
    method, older_rows.reference_year + 1 AS application_year, from_rows, issues, latest_issue_year,
    aneel.value AS frozen, aneel.reference_year AS frozen_year,
    -- The first reference year whose window has none of these rows.
    latest_issue_year + older_rows.reference_year - year(debenture_start) + 1 AS empty_from
FROM older_rows
INNER JOIN reference_years USING (method, reference_year)
INNER JOIN in_methods USING (method)
INNER JOIN published_by_reference_year aneel USING (method)
WHERE based_on IS NULL AND latest_issue_year < older_rows.reference_year AND parameter = 'issuance_cost'
QUALIFY aneel.reference_year = max(aneel.reference_year) OVER (PARTITION BY method, older_rows.reference_year)
    AND aneel.reference_year < older_rows.reference_year
