-- Gives each parameter its origin: an override, else the raw series if they cover the window, else
-- the regulator's figure, else the window so far, else (issuance cost only) another year's figure.

-- An application year's cost of debt and capital structure are those of the year before it.
CREATE TEMP TABLE published_by_reference_year AS
SELECT method, year, parameter, value, source FROM published WHERE basis = 'reference'
UNION ALL
SELECT method, year - (family = 'rolling')::INTEGER, parameter, value, source
FROM published JOIN methods USING (method)
WHERE basis = 'application' AND (family = 'fixed' OR parameter IN ('debenture_yield', 'issuance_cost', 'debt_share'));

-- The lowest rank wins. Derived figures join later with rank 1: they replace all but an override.
CREATE TEMP TABLE candidates AS
WITH shortfalls AS (
    SELECT method, reference_year AS year, parameter, bool_and(not_yet) AS only_not_yet FROM gaps GROUP BY ALL
), measured AS (
    SELECT
        method, year, parameter, CASE WHEN only_not_yet THEN 5 ELSE 3 END AS rank, 'computed' AS origin, value,
        coalesce(only_not_yet, false) AS provisional, m.window_start, observations,
        CASE WHEN only_not_yet THEN m.window_end ELSE coalesce(w.window_end, m.window_end) END AS window_end,
        concat_ws(
            '; ', CASE WHEN only_not_yet THEN 'PROVISIONAL, the window so far' END, c.citation,
            replace(f.statistic, '_', ' ') || ' of ' || f.series,
            'anchored on ' || anchor.citation
        ) AS citation
    FROM measures m
    LEFT JOIN shortfalls USING (method, year, parameter)
    LEFT JOIN (SELECT *, reference_year AS year FROM windows) w USING (method, year, parameter)
    LEFT JOIN fixed_windows f USING (method, year, parameter)
    LEFT JOIN (
        SELECT method, year, 'market_premium' AS parameter, citation FROM rules_in_force WHERE parameter = 'premium_anchor'
    ) anchor USING (method, year, parameter)
    JOIN in_citations c USING (method, parameter)
    WHERE isfinite(value) AND coalesce(only_not_yet, true)
), carried AS (
    SELECT
        method, y.year, parameter, 6 AS rank, 'carried' AS origin, value,
        format('Carried from reference year {}: {}', p.year, source) AS citation
    FROM years y JOIN published_by_reference_year p USING (method)
    WHERE parameter = 'issuance_cost'
    QUALIFY row_number() OVER (PARTITION BY method, y.year ORDER BY p.year > y.year, abs(p.year - y.year)) = 1
), offered AS (
    SELECT method, year, parameter, 0 AS rank, 'override' AS origin, value, 'Override: ' || reason AS citation
    FROM set_values WHERE basis = 'reference'
    UNION ALL BY NAME
    SELECT method, year, parameter, 2 AS rank, 'given' AS origin, value, citation FROM rules_in_force
    UNION ALL BY NAME
    FROM measured
    UNION ALL BY NAME
    SELECT method, year, parameter, 4 AS rank, 'published' AS origin, value, source AS citation
    FROM published_by_reference_year
    UNION ALL BY NAME
    FROM carried
)
SELECT * REPLACE (coalesce(provisional, false) AS provisional)
FROM offered SEMI JOIN (FROM in_figures WHERE settable) USING (parameter);

CREATE TEMP VIEW inputs AS
FROM candidates QUALIFY rank = min(rank) OVER (PARTITION BY method, year, parameter);

-- A derived figure is only as much ours as its inputs. The issuance cost is left out of that test,
-- since no public series gives it.
CREATE TEMP MACRO inherited(origins) AS
    CASE
        WHEN list_contains(origins, 'published') THEN 'published'
        WHEN list_contains(origins, 'computed') OR list_contains(origins, 'override') THEN 'computed'
        ELSE 'given'
    END;
CREATE TEMP MACRO derivation(citation, origin, provisional) AS
    concat_ws('; ', CASE WHEN provisional THEN 'PROVISIONAL' END, citation,
        CASE origin WHEN 'published' THEN 'derived from published figures' END);

-- Where every input is the regulator's, its own share is kept in preference to one solved from them.
INSERT INTO candidates BY NAME
WITH complete AS (
    SELECT
        method, year, 'debt_share' AS parameter, map(list(parameter), list(value)) AS v,
        bool_or(provisional) AS provisional, inherited(list(origin) FILTER (parameter <> 'issuance_cost')) AS origin,
        CASE WHEN bool_or(origin IN ('override', 'computed')) THEN 1 ELSE 5 END AS rank
    FROM inputs
    WHERE parameter IN (
        'risk_free', 'unlevered_beta', 'market_premium', 'debenture_yield', 'issuance_cost', 'tax_rate',
        'depreciation_rate', 'debt_to_ebitda')
    GROUP BY method, year HAVING count(*) = 8
)
SELECT
    complete.* EXCLUDE (v), derivation(citation, origin, provisional) AS citation,
    solve_debt_share(
        v['risk_free'], v['unlevered_beta'], v['market_premium'],
        debt_cost(v['debenture_yield'], v['issuance_cost'], NULL, NULL, NULL),
        v['tax_rate'], v['depreciation_rate'], v['debt_to_ebitda']
    ) AS value
FROM complete JOIN in_citations USING (method, parameter);

-- The beta comes second, because it is relevered at the share just solved.
INSERT INTO candidates BY NAME
WITH levered AS (
    SELECT
        method, year, 'beta' AS parameter, inherited(list(origin)) AS origin, bool_or(provisional) AS provisional,
        relever(
            max(value) FILTER (parameter = 'unlevered_beta'), max(value) FILTER (parameter = 'debt_share'),
            max(value) FILTER (parameter = 'tax_rate')
        ) AS value
    FROM inputs WHERE parameter IN ('unlevered_beta', 'debt_share', 'tax_rate')
    GROUP BY method, year HAVING count(*) = 3
), summed AS (
    SELECT method, year, adds_to, inherited(list(origin)), false, sum(i.value ORDER BY parameter)
    FROM inputs i JOIN rules_in_force USING (method, year, parameter) WHERE adds_to IS NOT NULL
    GROUP BY method, year, adds_to
)
SELECT d.*, 1 AS rank, derivation(citation, origin, provisional) AS citation
FROM (FROM levered UNION ALL FROM summed) d JOIN in_citations USING (method, parameter);

/* table parameters: Each reference year's parameters, one row per method, reference year and parameter. A parameter that cannot be had has no row; see gaps.
window_start: The first day of the window that was averaged.
window_end: Its last day; for a provisional figure, the last day with data.
observations: What was averaged: days, months, years, firms or series. The market premium's count includes the months inside its anchor.
*/
CREATE TABLE parameters AS
SELECT
    method, year AS reference_year, parameter, value, origin, provisional, window_start, window_end,
    observations, citation
FROM inputs JOIN in_figures USING (parameter)
ORDER BY method, year, position;
