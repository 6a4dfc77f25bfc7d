-- A seal that differs from ANEEL's figures, corrected as withdrawing the seal would; and an override of a settled
-- figure, corrected to that figure.
WITH
seals AS (
    SELECT application_year AS sealed_in, format('{}@r{}', application_year, max(revision)) AS seal
    FROM publications
    WHERE is_current
    GROUP BY application_year
),
figures AS (
    SELECT
        method, application_year, sealed_in, reference_year, parameter AS changes, 'value' AS kind,
        CASE
            WHEN is_overridden AND held_by_seal IS NULL THEN 'overrides_workbook'
            WHEN is_overridden THEN 'overrides_seal'
            ELSE 'ledger_conflict'
        END AS text,
        json_object(
            'name', parameter, 'year', reference_year, 'used', used, 'used_from', used_from, 'other', other,
            'other_from', other_from) AS item,
        other AS value
    FROM conflicts
),
-- Without the seal, a debt share or a beta that no document of ANEEL's gives would be solved again.
solved_again AS (
    SELECT DISTINCT
        method, application_year, sealed_in, reference_year, parameter AS changes, 'value' AS kind,
        'ledger_conflict' AS text
    FROM yearly_figures
    SEMI JOIN (SELECT * FROM figures WHERE text = 'ledger_conflict') USING (application_year, reference_year, sealed_in)
    ANTI JOIN (SELECT * FROM ledger_figures WHERE sealed_in IS NULL) USING (method, reference_year, parameter)
    WHERE parameter IN ('debt_share', 'beta')
),
listed AS (
    SELECT
        method, application_year, sealed_in, parameter AS changes, 'ledger_conflict' AS text,
        CASE parameter WHEN 'debenture_yield' THEN 'series' WHEN 'issuance_cost' THEN 'cost' ELSE 'value' END AS kind,
        CASE kind WHEN 'value' THEN application_year - 1 END AS reference_year,
        json_object(
            'shape', CASE kind WHEN 'value' THEN 'constant' ELSE kind END, 'name', coalesce(code, parameter), 'year',
            sealed_in - 1, 'used', used, 'other', other) AS item,
        code AS member, year_end(application_year - 1) AS date, other AS value
    FROM list_conflicts
)
SELECT * EXCLUDE (sealed_in, seal), json_object('sealed_in', sealed_in, 'seal', seal) AS details
FROM (
    SELECT * FROM figures
    UNION ALL BY NAME
    SELECT * FROM solved_again
    UNION ALL BY NAME
    SELECT * FROM listed
)
SEMI JOIN rates USING (method, application_year)
LEFT JOIN seals USING (sealed_in)
