/* table ledger_figures: Everyone who settled a figure, one row per method, reference year, parameter and document. Where they differ there is a finding.
settled_by: Who first settled it: workbook, published (the figures that ship with the method) or seal.
since: The first application year that may use it; 0 for any.
is_override: True where a seal took it from an override.
rank: The lowest that an application year may use is the one in force: the latest seal that binds, ANEEL's figure, then any other seal.
*/
WITH entries AS (
    SELECT
        method, reference_year, parameter, value,
        CASE WHEN snapshot_id IS NULL THEN 'published' ELSE 'workbook' END AS settled_by, source AS citation
    FROM published_by_reference_year
    UNION ALL BY NAME
    SELECT *, 'workbook' AS settled_by
    FROM listed_figures ANTI JOIN published_by_reference_year USING (method, reference_year, parameter)
    UNION ALL BY NAME
    -- What the segments share is settled by the seal of either.
    SELECT
        taker.method, reference_year, parameter, value, coalesce(settled_by, 'seal') AS settled_by,
        CASE WHEN settled_by IS NULL THEN seal_label(sealed.method, application_year, revision) ELSE citation
        END AS citation,
        application_year AS sealed_in, origin = 'override' AS is_override, binds
    FROM sealed_figures sealed
    INNER JOIN in_methods taker ON taker.method = sealed.method OR is_shared AND family = 'rolling'
    WHERE is_own
    QUALIFY row_number() OVER (
        PARTITION BY taker.method, application_year, reference_year,
        parameter ORDER BY taker.method <> sealed.method) = 1
)
SELECT
    method, reference_year, parameter, value, settled_by, citation, coalesce(sealed_in + 1, 0) AS since, sealed_in,
    coalesce(is_override, false) AS is_override,
    row_number() OVER (
        PARTITION BY method, reference_year, parameter
        ORDER BY binds IS NOT true, sealed_in IS NOT NULL, sealed_in DESC
    )::INTEGER AS rank
FROM entries INNER JOIN in_methods USING (method)
WHERE list_contains(settles, parameter)
ORDER BY method, reference_year, parameter, rank
