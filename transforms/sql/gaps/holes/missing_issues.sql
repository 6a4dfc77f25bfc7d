-- What the cost of debt lacks: a list or a register that reaches far enough, curves, and who is who.
WITH
years AS (
    SELECT * FROM reference_years INNER JOIN debenture_coverage USING (method, reference_year)
),
-- The issuance cost needs the register only in the years for which some cost is known.
wanted AS (
    SELECT *, 'debenture_yield' AS parameter FROM years
    UNION ALL
    SELECT *, 'issuance_cost' FROM years SEMI JOIN issuance_cost USING (method, reference_year)
),
-- The DI debentures that lack a curve.
uncurved AS (
    SELECT method, code, issue_date, curve FROM curve_needs ANTI JOIN debenture_curves USING (method, code, curve)
),
-- Those of them that a sample or a cost is waiting for.
unconverted AS (
    SELECT method, uncurved.issue_date, curve, 'debenture_yield' AS parameter, until
    FROM uncurved
    INNER JOIN sample_series USING (method, code)
    WHERE reason_code = 'curve_missing'
    UNION ALL
    SELECT costs.method, costs.issue_date, curve, 'issuance_cost', until
    FROM issue_costs costs
    INNER JOIN in_methods USING (method)
    INNER JOIN uncurved ON uncurved.method = coalesce(based_on, costs.method) AND uncurved.code = costs.code
    WHERE yearly_cost IS NULL
)
-- No list or register reaches the end of the window.
SELECT
    method, reference_year, parameter, 'SND' AS series, 'no_data' AS kind,
    greatest(known_until + 1, debenture_start) AS gap_start, year_end AS gap_end, known_until IS NOT NULL AS at_end
FROM wanted
WHERE known_until IS NULL OR known_until < year_end
UNION ALL
SELECT method, reference_year, parameter, curve, 'no_curve', issue_date, issue_date, false
FROM years
INNER JOIN unconverted USING (method)
WHERE issue_date BETWEEN debenture_start AND year_end AND reference_year <= until
UNION ALL
-- Nothing but their names says which companies are in transmission: no SIGET, no table, no list and no seal.
SELECT
    method, reference_year, 'debenture_yield', 'SIGET', 'no_holders', debenture_start, year_end, false
FROM years
INNER JOIN in_methods USING (method)
WHERE segment = 'T' AND list_end IS NULL
    AND (SELECT count(*) FROM concession_holders) + (SELECT count(*) FROM issuers) = 0
UNION ALL
-- ANEEL's sample is a judgement that no rule rebuilds, and ours is tens of basis points from it. So a year that ANEEL
-- has decided needs its list, at least up to the year before, which is what that February had.
SELECT method, reference_year, 'debenture_yield', 'workbook', 'no_list', debenture_start, year_end, false
FROM years
INNER JOIN in_methods USING (method)
CROSS JOIN in_scenario
WHERE reference_year <= last_decided_year AND coalesce(year(list_end) < reference_year - 1, true)
    AND known_until IS NOT NULL AND reference_year <= settled_until AND decided_years_need_the_list()
UNION ALL
-- ANEEL's list has no incentivised issue, and a register of live issues lacks those that have ended.
SELECT method, reference_year, 'debenture_yield', 'SND', 'no_incentivised', debenture_start, year_end, false
FROM years
LEFT JOIN listed_years USING (method)
WHERE counts_incentivised AND year(debenture_start) <= last_listed_year
    AND coalesce(whole_register_end < least(year_end, year_end(last_listed_year)), true)
UNION ALL
-- Under the text's own window, an earlier year's cost is carried instead.
SELECT DISTINCT method, reference_year, 'issuance_cost', 'costs', 'no_costs', debenture_start, year_end, false
FROM years
INNER JOIN in_rules USING (method)
ANTI JOIN issuance_cost USING (method, reference_year)
WHERE parameter IN ('debenture_years', 'issuance_cost_reading') AND first_application_year IS NOT NULL
    AND reference_year BETWEEN from_year AND holds_until
UNION ALL
-- A register covers the window, but the sample is empty.
SELECT method, reference_year, 'debenture_yield', 'SND', 'no_issues', debenture_start, year_end, false
FROM years
ANTI JOIN debenture_yield USING (method, reference_year)
WHERE known_until >= debenture_start
