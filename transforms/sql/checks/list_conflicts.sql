-- Where a seal differs from a later workbook of ANEEL's that covers the same year: a series, a cost or the tax rate.
-- One row per method, application year, parameter and series. `used` is the sealed value and `other` is ANEEL's; NULL
-- means out of the sample. The yearly figures are compared in conflicts.
WITH
-- Each rate to check, with the last seal behind it that the workbook covers too.
years AS (
    SELECT
        method, years.application_year, reference_year, segment, year(debenture_start) AS first_issue_year,
        max(seals_with_rows.application_year) AS last_seal
    FROM application_years years
    INNER JOIN reference_years USING (method, reference_year)
    INNER JOIN in_methods USING (method)
    INNER JOIN seals_with_rows USING (method)
    INNER JOIN listed_years USING (method)
    WHERE is_last AND seals_with_rows.application_year <= least(reference_year, edition)
    GROUP BY ALL
),
-- Our sample and ANEEL's, for the issue years up to that seal.
our_series AS (
    SELECT
        method, application_year, code, min(real_yield) FILTER (included) AS used, min(sealed_in) AS sealed_in
    FROM years
    INNER JOIN debenture_sample USING (method, reference_year)
    WHERE issue_year < last_seal
    GROUP BY ALL
),
listed_series AS (
    SELECT method, application_year, code, min(real_yield) AS other
    FROM years
    INNER JOIN priced_issues USING (method)
    WHERE sheet_row IS NOT NULL AND in_segment AND "index" IN ('IPCA', 'DI')
        AND issue_year BETWEEN first_issue_year AND last_seal - 1
    GROUP BY ALL
),
-- A debenture is compared if a seal has it in the sample, or knew of it and left it out.
series AS (
    SELECT method, application_year, 'debenture_yield' AS parameter, code, sealed_in, used, other
    FROM our_series
    FULL JOIN listed_series USING (method, application_year, code)
    WHERE sealed_in IS NOT NULL OR ((method, code) IN (SELECT (method, code) FROM sealed_codes) AND used IS NULL)
),
-- A cost that ANEEL lacks is no conflict if the analyst's table gives it: that table adds to ANEEL's list.
todays_costs AS (
    SELECT code, min(aneel_yearly_cost(cost_share, real_yield, maturity_date - issue_date)) AS other, 1 AS rank
    FROM workbook_costs
    GROUP BY code
    UNION ALL
    SELECT code, min(yearly_cost), 2 FROM issue_costs WHERE since = 0 GROUP BY code
),
costs AS (
    SELECT
        method, application_year, 'issuance_cost' AS parameter, code, sealed_in, min(yearly_cost) AS used,
        arg_min(other, rank) AS other
    FROM years
    INNER JOIN issuance_cost_sample USING (method, reference_year)
    LEFT JOIN todays_costs USING (code)
    WHERE sealed_in <= last_seal AND (from_workbook OR other IS NOT NULL)
    GROUP BY ALL
),
tax_rates AS (
    SELECT
        method, application_year, parameter, NULL AS code, last_seal AS sealed_in, ours.value AS used,
        theirs.value AS other
    FROM years
    INNER JOIN sealed_decisions ours USING (method)
    INNER JOIN decisions theirs USING (method, parameter, kind)
    WHERE kind = 'constant' AND ours.sealed_in = last_seal AND ours.until_year = forever()
        AND theirs.authority = 'aneel' AND theirs.for_year = last_seal - 1
)
SELECT method, application_year, parameter, code, coalesce(sealed_in, last_seal) AS sealed_in, used, other
FROM (SELECT * FROM series UNION ALL SELECT * FROM costs UNION ALL SELECT * FROM tax_rates)
INNER JOIN years USING (method, application_year)
WHERE differ(used, other)
