/* table reconciliation: Every published figure beside our own, one row per method, basis, year and parameter. A settled figure never counts as ours, so application years are those of recomputed_rates.
computed: Our figure; NULL where we have none, or only the published one.
published: The regulator's figure.
difference: computed minus published.
contribution: For a component, its part in the rate's difference, a fraction a year; see rate_bridges.
origin: Where our figure came from; published means that it rests on the regulator's components.
note: The cause of the difference, where it is known.
*/
WITH
-- The figures that follow from a rate's components, one to a row.
rate_results AS (
    SELECT
        method, application_year AS year, status,
        unnest(map_entries(MAP {
            'business_premium': business_premium,
            'cost_of_equity': cost_of_equity,
            'cost_of_equity_real': cost_of_equity_real,
            'cost_of_debt': cost_of_debt,
            'cost_of_debt_real': cost_of_debt_real,
            'cost_of_debt_after_tax': cost_of_debt_after_tax,
            'equity_share': equity_share,
            'wacc_nominal': wacc_nominal,
            'wacc_after_tax': wacc_after_tax,
            'wacc_before_tax': wacc_before_tax
        }), recursive := true)
    FROM recomputed_rates
),
-- Our counterpart of each kind of figure that a regulator prints.
ours AS (
    SELECT method, 'reference' AS basis, reference_year AS year, parameter, value, origin, false AS is_result
    FROM parameters
    WHERE NOT provisional
    UNION ALL
    SELECT method, 'application', application_year, parameter, value, origin, false
    FROM components
    WHERE scenario = 'recomputed'
    UNION ALL
    SELECT method, 'application', year, key, value, CASE status WHEN 'computed' THEN status ELSE 'published' END, true
    FROM rate_results
    UNION ALL
    SELECT method, 'application', reference_year + 1, 'debenture_count', observations, origin, false
    FROM parameters
    WHERE parameter = 'debenture_yield' AND origin = 'computed'
    UNION ALL
    -- The earlier methods also print their unlevered beta, that of each firm, and the firms' mean levered beta.
    SELECT method, 'application', reference_year, parameter, value, origin, false
    FROM parameters
    INNER JOIN in_methods USING (method)
    WHERE family = 'fixed' AND parameter = 'unlevered_beta'
    UNION ALL
    SELECT
        method, 'application', first_application_year, format('unlevered_beta[{}]', firm), unlevered_beta, 'computed',
        false
    FROM study_firms
    INNER JOIN in_methods USING (method)
    WHERE parameter = 'unlevered_beta'
    UNION ALL
    SELECT
        method, 'application', first_application_year, 'sample_beta', avg(levered_beta ORDER BY firm), 'computed', false
    FROM study_firms
    INNER JOIN in_methods USING (method)
    GROUP BY method, first_application_year
),
-- A figure that we took from the regulator is not ours to compare. An earlier method's result is compared even so,
-- because it tests the formulas.
compared AS (
    SELECT
        method, basis, year, parameter, origin,
        origin NOT IN ('published', 'carried') OR (is_result AND len(settles) = 0) AS is_comparable,
        CASE WHEN is_comparable THEN ours.value END AS computed,
        theirs.value AS published,
        computed - theirs.value AS difference,
        CASE
            WHEN ours.value IS NULL THEN 'No raw data for it.'
            WHEN is_result AND origin = 'published' THEN 'Rests on published components, for lack of raw data.'
            WHEN computed IS NULL THEN 'No raw data for it: a published figure is in use.'
            WHEN origin = 'override' THEN 'Overridden by the analyst.'
            WHEN origin = 'given' AND abs(difference) < 1e-12 THEN 'Stated in the text, not computed.'
            WHEN is_result THEN 'Follows from the components.'
        END AS origin_note
    FROM published theirs
    INNER JOIN in_methods USING (method)
    LEFT JOIN ours USING (method, basis, year, parameter)
),
-- What rounding alone explains. A beta is printed to two places, and a rate to hundredths of a percent. A firm's beta
-- is calculated from figures that were themselves rounded, so it is allowed more.
judged AS (
    SELECT
        *, parameter LIKE '%[%' AS is_of_one_firm,
        CASE WHEN parameter LIKE '%beta' THEN 0.005 ELSE 0.00005 END AS half_a_printed_digit,
        CASE
            WHEN is_of_one_firm AND abs(difference) < 0.0125 THEN 'Within the rounding of its printed row.'
            WHEN abs(difference) < half_a_printed_digit THEN 'Matches as printed.'
        END AS rounding_note
    FROM compared
),
bridge AS (
    SELECT *, 'application' AS basis, application_year AS year FROM rate_bridges WHERE comparison = 'recomputed'
),
-- The method's file may explain a difference, for one year or for all.
noted AS (
    SELECT
        method, basis, year, parameter, computed, published, difference, origin, contribution,
        coalesce(origin_note, this_year.note, any_year.note, rounding_note, 'Cause not known.') AS note
    FROM (SELECT *, parameter || '@' || year AS dated_subject FROM judged)
    LEFT JOIN bridge USING (method, basis, year, parameter)
    LEFT JOIN (SELECT method, subject AS dated_subject, note FROM in_notes) this_year USING (method, dated_subject)
    LEFT JOIN (SELECT method, subject AS parameter, note FROM in_notes) any_year USING (method, parameter)
    UNION ALL
    SELECT
        method, basis, year, parameter, after, before, contribution, 'published', contribution,
        'The rate from the printed components, against the printed rate.'
    FROM bridge
    WHERE parameter = 'printed_rounding'
)
SELECT method, basis, year, parameter, computed, published, difference, contribution, origin, note
FROM noted
LEFT JOIN in_figures USING (parameter)
ORDER BY method, basis, year, position NULLS LAST, parameter
