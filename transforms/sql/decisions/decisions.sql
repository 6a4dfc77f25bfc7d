/* table decisions: Every figure and constant that a person or a document decided, one row per method and decision. Nothing here is calculated. yearly_figures has the ones that each rate used.
kind: figure (of one reference year) or constant.
authority: Who decided it: override, seal, aneel, kept_override (an override of a year that ANEEL's workbook then settled) or regulation (with its revisions in the table rules).
for_year: The reference year for which it was decided; 0 for always.
from_year: The first reference year in which it holds.
until_year: The last reference year in which it holds; 9999 until another decision replaces it.
since: The first application year that may use it; 0 for any.
until: The last application year that may use it; 9999 for any. A later revision that restates its year ends a figure too.
amends: For a changed constant, the first year of the regulation's value that it replaces.
settled_by: Who first settled it: workbook, published, seal or override.
sealed_in: The application year of the seal that decided it.
is_override: True where a seal took it from an override.
observations: As in parameters, for a sealed figure.
holds_since: As in yearly_figures.
reason: The analyst's reason.
choice: As in method_rules.
*/
WITH
by_regulation AS (
    SELECT
        method, parameter, 'constant' AS kind, 'regulation' AS authority, for_year, from_year, forever() AS until_year,
        value, citation, choice
    FROM in_rules
),
aneels_figures AS (
    SELECT
        method, parameter, 'figure' AS kind, 'aneel' AS authority, reference_year AS for_year,
        reference_year AS from_year, reference_year AS until_year, value, source AS citation,
        CASE WHEN snapshot_id IS NULL THEN 'published' ELSE 'workbook' END AS settled_by
    FROM published_by_reference_year
    INNER JOIN in_methods USING (method)
    WHERE list_contains(settles, parameter)
),
-- ANEEL's workbook states the tax rate. Its figures for distribution, where it has them, imply the depreciation rate.
in_workbook AS (
    SELECT
        method, parameter, 'constant' AS kind, 'aneel' AS authority, year AS for_year, year AS from_year,
        forever() AS until_year, value, year AS amends, 'workbook' AS settled_by, workbook_label(edition) AS citation,
        min(year) OVER (PARTITION BY method, parameter, round(value, 6)) AS holds_since
    FROM workbook_figures
    INNER JOIN in_methods ON family = 'rolling'
    WHERE basis = 'reference' AND parameter = 'tax_rate' AND constants_carry_forward()
        OR basis = 'distribution' AND parameter = 'depreciation_rate' AND segment = 'D'
),
-- Once a year is sealed, later years start from the seal's constant, unless the workbook has the same.
aneels_constants AS (
    SELECT in_workbook.*, sealed_in AS until
    FROM in_workbook
    LEFT JOIN sealed_decisions sealed
        ON (sealed.method, sealed.parameter, sealed_in - 1)
        = (in_workbook.method, in_workbook.parameter, in_workbook.for_year)
        AND sealed.until_year = forever() AND differ(sealed.value, in_workbook.value)
),
overrides_of_years AS (
    SELECT
        method, parameter, year AS for_year, value, reason, snapshot_id, 'Override: ' || reason AS citation,
        CASE WHEN (method, parameter) IN (SELECT (method, parameter) FROM in_rules) THEN 'constant' ELSE 'figure' END
            AS kind,
        'override' AS settled_by, year AS holds_since
    FROM set_values
    WHERE basis = 'reference'
),
by_override AS (
    SELECT * EXCLUDE (snapshot_id), 'override' AS authority, for_year AS from_year, for_year AS until_year
    FROM overrides_of_years
),
-- Where ANEEL's workbook settles a year in place of our seal, it is silent on the other constants, so ours hold.
kept_overrides AS (
    SELECT
        kept.* EXCLUDE (snapshot_id), 'kept_override' AS authority, for_year + 1 AS from_year, forever() AS until_year,
        for_year AS amends
    FROM overrides_of_years kept
    INNER JOIN in_methods USING (method)
    INNER JOIN workbook_edition ON for_year <= last_year
    WHERE kind = 'constant' AND for_year > last_decided_year AND constants_carry_forward()
)
SELECT
    method, parameter, kind, authority, for_year, from_year, until_year, coalesce(since, 0) AS since,
    coalesce(until, forever()) AS until, value, amends, settled_by, citation, sealed_in,
    coalesce(is_override, false) AS is_override, observations, holds_since, reason, choice
FROM (
    SELECT * FROM by_regulation
    UNION ALL BY NAME SELECT * FROM aneels_figures
    UNION ALL BY NAME SELECT * FROM aneels_constants
    UNION ALL BY NAME SELECT * FROM sealed_decisions WHERE is_inherited IS NOT true
    UNION ALL BY NAME SELECT * FROM by_override
    UNION ALL BY NAME SELECT * FROM kept_overrides
) decided
-- A study supposes that a revision came earlier, and so that the old rule's later amendments never came.
WHERE authority IN ('regulation', 'override') OR NOT EXISTS (
    SELECT 1
    FROM in_rules revision
    INNER JOIN in_scenario ON decided.for_year > settled_until
    WHERE (revision.method, revision.parameter) = (decided.method, decided.parameter)
        AND revision.first_application_year - 1 <= decided.for_year)
ORDER BY ALL
