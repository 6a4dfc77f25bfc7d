-- The discrepancies in ANEEL's workbook, which the table audit lists. Each comparison gives the `shift` that mending its
-- row would make in a figure. The correction moves our own figure by as much, in the first rate that draws on it.
WITH
found AS (
    SELECT
        * EXCLUDE (is_component), coalesce(is_component, false) AS is_whole,
        greatest(reference_year + 1, first_application_year)::INTEGER AS application_year,
        -- The cost of equity is no component, but a premium adds to it one for one.
        CASE parameter WHEN 'cost_of_equity' THEN 'extra_premium' ELSE parameter END AS changes
    FROM every('checks/workbook/compared') compared
    INNER JOIN (SELECT method, segment AS owner, first_application_year FROM in_methods WHERE family = 'rolling')
        ON owner = CASE segment WHEN 'D' THEN 'D' ELSE 'T' END
),
our_figures AS (
    SELECT method, application_year, reference_year, parameter AS changes, false AS is_whole, value AS ours
    FROM yearly_figures
    UNION ALL
    SELECT method, application_year, application_year - 1, parameter, true, value FROM rate_components
),
compared AS (
    SELECT
        * EXCLUDE (ours), CASE changes WHEN 'extra_premium' THEN coalesce(ours, 0) ELSE ours END AS ours,
        CASE
            WHEN shift = 0 OR parameter IN ('wacc_before_tax', 'relevered_beta') THEN 0
            WHEN parameter = 'wacc_after_tax' THEN shift
            -- No rate draws on a year so early.
            WHEN reference_year < application_year - 1 AND our_figures.ours IS NULL AND shift IS NOT NULL THEN 0
        END AS known_effect
    FROM found
    LEFT JOIN our_figures USING (method, application_year, reference_year, changes, is_whole)
)
SELECT
    method, application_year, 'in_workbook' AS text, parameter,
    json_object(
        'check', "check", 'subject', coalesce(about, said('{}', subject)), 'reference_year', reference_year,
        'published', published::DOUBLE, 'recomputed', recomputed::DOUBLE, 'message', message, 'cell', cell,
        'has_segment', segment = owner, 'known_effect', known_effect) AS details,
    CASE WHEN known_effect IS NULL AND ours + shift IS NOT NULL THEN if(is_whole, 'component', 'value') END AS kind,
    changes, reference_year, ours + shift AS value
FROM compared
