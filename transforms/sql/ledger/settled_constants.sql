-- The constants that a reference year was settled with, which later years start from. One row per method, settled
-- year, parameter and source. A rule that is dated after `rule_from` is newer than the row, and replaces it.
WITH
by_seal AS (
    SELECT
        taker.method, reference_year AS settled_year, parameter, carries AS value, holds_since, reason, rule_from,
        'seal' AS source, seal_label(sealed.method, application_year, revision) AS citation
    FROM sealed_figures sealed
    SEMI JOIN seals_in_force USING (method, application_year)
    INNER JOIN in_methods taker ON taker.method = sealed.method OR is_shared AND family = 'rolling'
    WHERE carries IS NOT NULL
    QUALIFY row_number() OVER (
        PARTITION BY taker.method, reference_year, parameter
        ORDER BY CASE WHEN taker.method = sealed.method THEN 1 ELSE 2 END) = 1
),
-- ANEEL's workbook states the tax rate. Its figures for distribution, where it has them, imply the depreciation rate.
by_workbook AS (
    SELECT
        method, year AS settled_year, parameter, value,
        min(year) OVER (PARTITION BY method, parameter, round(value, 6)) AS holds_since, year AS rule_from,
        'workbook' AS source, workbook_label(edition) AS citation
    FROM workbook_figures
    INNER JOIN in_methods ON family = 'rolling'
    WHERE basis = 'reference' AND parameter = 'tax_rate' AND constants_carry_forward()
        OR basis = 'distribution' AND parameter = 'depreciation_rate' AND segment = 'D'
),
-- Where ANEEL's workbook settles a year in place of our seal, it is silent on the other constants, so ours hold.
by_override AS (
    SELECT
        method, year AS settled_year, parameter, value, year AS holds_since, reason, year AS rule_from,
        'override' AS source, 'Override: ' || reason AS citation
    FROM set_values
    SEMI JOIN in_rules USING (method, parameter)
    INNER JOIN workbook_edition ON year <= last_year
    WHERE basis = 'reference' AND year > last_year_before_this_program() AND set_values.snapshot_id IS NOT NULL
        AND constants_carry_forward()
)
SELECT * FROM by_seal
UNION ALL BY NAME
SELECT * FROM by_workbook
UNION ALL BY NAME
SELECT * FROM by_override
