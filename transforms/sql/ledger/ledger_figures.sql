/* table ledger_figures: Everyone who settled a figure, one row per method, reference year, parameter and document. Where they differ there is a finding.
settled_by: Who first settled it: workbook, published (the figures that ship with the method) or seal.
since: The first application year that may use it; 0 for any.
is_override: True where a seal took it from an override.
rank: The lowest that an application year may use is the one in force: the latest seal that binds, ANEEL's figure, then any other seal.
*/
WITH
from_aneel AS (
    SELECT
        method, reference_year, parameter, value,
        CASE WHEN snapshot_id IS NULL THEN 'published' ELSE 'workbook' END AS settled_by, source AS citation
    FROM published_by_reference_year
    UNION ALL BY NAME
    SELECT *, 'workbook' AS settled_by
    FROM listed_figures
    ANTI JOIN published_by_reference_year USING (method, reference_year, parameter)
),
-- A figure that the segments share is settled by the seal of either, and by its own segment's first.
from_seals AS (
    SELECT
        taker.method, reference_year, parameter, value, coalesce(settled_by, 'seal') AS settled_by,
        CASE
            WHEN settled_by IS NULL THEN seal_label(sealed.method, application_year, revision)
            ELSE citation
        END AS citation,
        application_year AS sealed_in, origin = 'override' AS is_override,
        CASE WHEN binds THEN 'binding_seal' ELSE 'recomputation' END AS kind
    FROM sealed_figures sealed
    INNER JOIN in_methods taker ON taker.method = sealed.method OR is_shared AND family = 'rolling'
    WHERE is_own
    QUALIFY row_number() OVER (
        PARTITION BY taker.method, application_year, reference_year, parameter
        ORDER BY CASE WHEN taker.method = sealed.method THEN 1 ELSE 2 END) = 1
),
entries AS (
    SELECT *, 'aneel' AS kind, false AS is_override FROM from_aneel
    UNION ALL BY NAME
    SELECT * FROM from_seals
)
SELECT
    method, reference_year, parameter, value, settled_by, citation, coalesce(sealed_in + 1, 0) AS since, sealed_in,
    is_override,
    row_number() OVER (
        PARTITION BY method, reference_year, parameter
        ORDER BY list_position(['binding_seal', 'aneel', 'recomputation'], kind), sealed_in DESC
    )::INTEGER AS rank
FROM entries
INNER JOIN in_methods USING (method)
WHERE list_contains(settles, parameter)
ORDER BY method, reference_year, parameter, rank
