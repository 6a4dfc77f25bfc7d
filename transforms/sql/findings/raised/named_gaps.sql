-- The gaps in the years that a rate needs computed. With nothing landed, one finding says it all.
WITH
-- A gap does not matter in a year that is settled or overridden.
unresolved AS (
    SELECT application_year, gaps.* REPLACE (
        CASE WHEN not_yet THEN 'not_yet' ELSE kind END AS kind,
        -- Series that have yet to end are one cause, whatever they feed.
        CASE WHEN NOT not_yet THEN parameter END AS parameter)
    FROM gaps
    INNER JOIN application_years USING (method, reference_year)
    ANTI JOIN (SELECT * FROM yearly_figures WHERE origin IN ('override', 'settled'))
        USING (method, application_year, reference_year, parameter)
    WHERE (SELECT count(*) FROM snapshot_reach) > 0
        OR (method, application_year) NOT IN (SELECT (method, application_year) FROM rates)
),
-- The windows of several reference years overlap. The next three steps join the gaps that touch into one stretch.
marked AS (
    SELECT *, coalesce(gap_start > 1 + max(gap_end) OVER earlier, true) AS opens_a_stretch
    FROM unresolved
    WINDOW earlier AS (
        PARTITION BY method, application_year, parameter, series, kind
        ORDER BY gap_start, gap_end, reference_year ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
),
numbered AS (
    SELECT *, count(*) FILTER (opens_a_stretch) OVER (
        PARTITION BY method, application_year, parameter, series, kind ORDER BY gap_start, gap_end, reference_year
    ) AS stretch
    FROM marked
),
stretches AS (
    SELECT
        method, application_year, parameter, series, kind, span(min(gap_start), max(gap_end)) AS days,
        min(reference_year) AS first_year, max(reference_year) AS last_year
    FROM numbered
    GROUP BY method, application_year, parameter, series, kind, stretch
),
-- One finding lists all the stretches of a series.
named AS (
    SELECT
        method, application_year, kind AS text, parameter, series, max(last_year) AS reference_year,
        list(days ORDER BY days) AS days, span(min(first_year), max(last_year)) AS years
    FROM stretches
    GROUP BY method, application_year, kind, parameter, series
)
SELECT
    method, application_year,
    CASE WHEN named.text = 'no_data' AND series = 'S&P 500' THEN 'no_index_data' ELSE named.text END AS text,
    parameter, json_object('series', series, 'days', unnest(days)) AS item,
    CASE named.text WHEN 'not_yet' THEN json_object('years', years)
        ELSE json_object('series', series, 'years', years, 'firms', firms, 'traded', traded, 'missing', missing)
    END AS details
FROM named
LEFT JOIN beta_coverage USING (method, reference_year)
UNION ALL BY NAME
-- The year is over, and neither the register nor CVM's list reaches its end.
SELECT DISTINCT method, application_year, 'no_debenture_source' AS text, json_object('year', reference_year) AS details
FROM unresolved
WHERE series = 'SND' AND kind IN ('not_yet', 'no_data') AND reference_year = application_year - 1
    AND year_end(reference_year) < (SELECT max(date) FROM ntnb_quotes)
