-- Every rate that an act, a seal or a document gives, as it was printed. schedule.py says which is in force, and when.
WITH
offers AS (
    SELECT *, 'printed' AS kind FROM in_dispatches
    UNION ALL BY NAME
    SELECT
        method, year AS application_year, max(value) FILTER (parameter = 'wacc_after_tax') AS wacc_after_tax,
        max(value) FILTER (parameter = 'wacc_before_tax') AS wacc_before_tax,
        max(source) FILTER (parameter = 'wacc_after_tax') AS source, 'published' AS kind
    FROM published
    ANTI JOIN (SELECT * FROM in_published WHERE may_be_superseded) USING (method, basis, year)
    WHERE basis = 'application'
    GROUP BY method, year
    UNION ALL BY NAME
    SELECT
        method, application_year, wacc_after_tax, wacc_before_tax, revision, seal, valid_from, valid_to, starts,
        period_is_assumed, seal_label(method, application_year, revision) AS source, 'seal' AS kind
    FROM publications
    SEMI JOIN seals_in_force USING (method, application_year)
    WHERE withdrawn IS NULL
    UNION ALL BY NAME
    -- An act of a year before the rule in force is of the earlier method, if we have that year's.
    SELECT acts.* EXCLUDE (segment, note, snapshot_id), method, act AS source, 'act' AS kind
    FROM acts
    INNER JOIN segment_names USING (segment)
    INNER JOIN in_methods USING (method)
    WHERE family = 'rolling' OR application_year = first_application_year
    QUALIFY row_number() OVER (PARTITION BY acts.segment, application_year, act ORDER BY family) = 1
)
SELECT * REPLACE (as_printed(wacc_after_tax) AS wacc_after_tax, as_printed(wacc_before_tax) AS wacc_before_tax)
FROM offers
INNER JOIN segment_names USING (method)
WHERE offers.wacc_after_tax IS NOT NULL
ORDER BY ALL
