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
-- The windows of several reference years overlap, so a rate's gaps are joined as if they were all of one year.
of_each_rate AS (
    SELECT DISTINCT
        method, application_year AS reference_year, parameter, series, kind, gap_start, gap_end, false AS at_end
    FROM unresolved
),
-- One finding lists all the stretches of a series.
named AS (
    SELECT
        method, application_year, kind AS text, own.parameter, series, max(own.reference_year) AS reference_year,
        list_sort(list(DISTINCT span(joined.gap_start, joined.gap_end))) AS days,
        span(min(own.reference_year), max(own.reference_year)) AS years
    FROM unresolved own
    INNER JOIN run('gaps', holes := of_each_rate) joined USING (method, series, kind)
    WHERE joined.reference_year = application_year AND joined.parameter IS NOT DISTINCT FROM own.parameter
    GROUP BY ALL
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
