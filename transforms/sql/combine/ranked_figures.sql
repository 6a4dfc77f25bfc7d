-- The rows of ranked_decisions for the yearly figures. Where ANEEL states no figure for a year that its list covers,
-- the figure that we take from the list stands as ANEEL's. It joins here, since it needs the constants to be known.
WITH
from_list AS (
    SELECT
        method, parameter, 'figure' AS kind, 'aneel' AS authority, reference_year AS for_year,
        reference_year AS from_year, reference_year AS until_year, 0 AS since, forever() AS until, value,
        'workbook' AS settled_by, citation, false AS is_override
    FROM listed_figures
    ANTI JOIN published_by_reference_year USING (method, reference_year, parameter)
    INNER JOIN in_methods USING (method)
    WHERE list_contains(settles, parameter)
),
with_list AS (
    SELECT * FROM decisions WHERE kind = 'figure'
    UNION ALL BY NAME
    SELECT * FROM from_list
),
-- A revision that restates ends what was settled before it, for the years that its first rate draws on.
until_restated AS (
    SELECT with_list.* REPLACE (least(until, (
        SELECT min(restated_in) - 1
        FROM in_restatements restated
        WHERE restated.method = with_list.method AND authority <> 'override' AND for_year >= first_restated
            AND least(coalesce(sealed_in, edition, 0), settled_until + 1) < restated_in
    )) AS until)
    FROM with_list
    LEFT JOIN workbook_edition ON authority = 'aneel' AND settled_by = 'workbook'
    CROSS JOIN in_scenario
),
all_viewpoints AS (
    SELECT * FROM viewpoints
    UNION
    SELECT method, forever(), for_year FROM from_list
)
SELECT * FROM run('ranked_decisions', decisions := until_restated, viewpoints := all_viewpoints)
