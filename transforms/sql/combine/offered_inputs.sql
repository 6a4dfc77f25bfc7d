-- Each parameter that is not derived from others, from every origin that has it. `rank` is 1 for the best.
WITH
-- A gap disqualifies a measure. If the data merely stops within the year, the measure is provisional instead.
shortfalls AS (
    SELECT method, reference_year, parameter, bool_and(not_yet) AS only_not_yet FROM gaps GROUP BY ALL
),
-- What a revision measures in another way. The issuance cost has the debentures' window.
revised AS (
    SELECT
        method, reference_year, citation,
        unnest(CASE parameter WHEN 'debenture_years' THEN [measure, 'issuance_cost'] ELSE [measure] END) AS parameter
    FROM reference_years
    INNER JOIN in_rules USING (method)
    WHERE first_application_year IS NOT NULL AND reference_year BETWEEN from_year AND holds_until
),
recipes AS (
    SELECT method, reference_year, parameter, string_agg(DISTINCT citation, '; ' ORDER BY citation) AS revisions
    FROM revised
    GROUP BY ALL
),
anchors AS (
    SELECT method, reference_year, 'market_premium' AS parameter, 'anchored on ' || citation AS anchoring
    FROM rules_in_force
    SEMI JOIN (SELECT * FROM reference_years WHERE anchor_months > 0) USING (method, reference_year)
    WHERE parameter = 'premium_anchor'
),
measured AS (
    SELECT
        method, reference_year, parameter, value,
        CASE WHEN only_not_yet THEN 'provisional' ELSE 'computed' END AS offer,
        window_start, CASE WHEN only_not_yet THEN data_end ELSE window_end END AS window_end, observations,
        concat_ws('; ', CASE WHEN only_not_yet THEN 'PROVISIONAL, the window so far' END, citation, recipe,
            revisions, anchoring) AS citation
    FROM measures
    LEFT JOIN shortfalls USING (method, reference_year, parameter)
    LEFT JOIN recipes USING (method, reference_year, parameter)
    LEFT JOIN anchors USING (method, reference_year, parameter)
    INNER JOIN in_citations USING (method, parameter)
    WHERE isfinite(value) AND coalesce(only_not_yet, true)
),
-- A year with no issuance cost can take the latest earlier one that was published, or else the first later one.
carried AS (
    SELECT
        method, years.reference_year, parameter, value, 'carried' AS offer,
        format('Carried from reference year {}: {}', printed.reference_year, source) AS citation
    FROM reference_years years
    INNER JOIN published_by_reference_year printed USING (method)
    WHERE parameter = 'issuance_cost'
    QUALIFY row_number() OVER (
        PARTITION BY method, years.reference_year
        ORDER BY printed.reference_year > years.reference_year, abs(printed.reference_year - years.reference_year)) = 1
),
offers AS (
    SELECT method, year AS reference_year, parameter, value, 'override' AS offer, 'Override: ' || reason AS citation
    FROM set_values
    WHERE basis = 'reference'
    UNION ALL BY NAME
    SELECT method, reference_year, parameter, stated_value AS value, 'given' AS offer, citation FROM rules_in_force
    UNION ALL BY NAME
    SELECT * FROM measured
    UNION ALL BY NAME
    SELECT method, reference_year, parameter, value, 'published' AS offer, source AS citation
    FROM published_by_reference_year
    SEMI JOIN application_years USING (method, reference_year)
    UNION ALL BY NAME
    SELECT * FROM carried
)
SELECT
    'actual' AS scenario, method, reference_year, parameter, value,
    CASE offer WHEN 'provisional' THEN 'computed' ELSE offer END AS origin,
    offer = 'provisional' AS provisional, window_start, window_end, observations, citation,
    row_number() OVER (PARTITION BY method, reference_year, parameter ORDER BY precedence(offer)) AS rank
FROM offers
WHERE parameter IN (SELECT parameter FROM in_figures WHERE settable)
    AND (parameter, value, offer) <> ('extra_premium', 0, 'given')
    -- The regulator's figure is of the old rule, and so is what it solved from that figure.
    AND NOT (offer IN ('published', 'carried') AND EXISTS (
        SELECT 1
        FROM revised
        WHERE (revised.method, revised.reference_year) = (offers.method, offers.reference_year)
            AND offers.parameter IN (revised.parameter, 'debt_share', 'beta')))
