-- Each block raises one kind of finding, by application year. The texts are in messages.toml.

CREATE TEMP TABLE raised (
    method VARCHAR, year INTEGER, code VARCHAR, parameter VARCHAR, a VARCHAR, b VARCHAR, c VARCHAR
);
CREATE TEMP MACRO span(first, last) AS
    CASE WHEN first = last THEN first::VARCHAR ELSE concat(first, '..', last) END;
CREATE TEMP MACRO worded(text, word) AS
    regexp_replace(coalesce(text, ''), '(\d)\.\.(\d)', '\1 ' || word || ' \2', 'g');
CREATE TEMP MACRO in_portuguese(text) AS
    regexp_replace(worded(text, 'a'), '(^| )(\d{4})-(\d\d)-(\d\d)', '\1\4/\3/\2', 'g');
CREATE TEMP MACRO listed(items) AS
    array_to_string(list_sort(items)[:24], ', ')
    || CASE WHEN len(items) > 24 THEN format(' (+{})', len(items) - 24) ELSE '' END;

-- Each rate's reference parameters. Earlier years' debt matters too: their beta is relevered with it.
CREATE TEMP TABLE used AS
SELECT application_year, is_last, p.*
FROM application_years y JOIN parameters p ON p.method = y.method AND p.reference_year = y.year;

CREATE TEMP TABLE used_raw AS FROM used WHERE origin = 'computed';

INSERT INTO raised
WITH unresolved AS (
    SELECT application_year, g.* REPLACE (CASE WHEN not_yet THEN 'not_yet' ELSE kind END AS kind)
    FROM gaps g JOIN application_years y ON y.method = g.method AND y.year = g.reference_year
    ANTI JOIN (FROM parameters WHERE origin = 'override') o
        ON (o.method, o.reference_year, o.parameter) = (g.method, g.reference_year, g.parameter)
), marked AS (
    SELECT *, coalesce(gap_start > 1 + max(gap_end) OVER earlier, true)::INTEGER AS opens FROM unresolved
    WINDOW earlier AS (
        PARTITION BY method, application_year, parameter, series, kind
        ORDER BY gap_start, gap_end, reference_year ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
), stretches AS (
    SELECT
        method, application_year, parameter, series, kind, span(min(gap_start), max(gap_end)) AS days,
        min(reference_year) AS first_year, max(reference_year) AS last_year
    FROM (
        SELECT *, sum(opens) OVER (
            PARTITION BY method, application_year, parameter, series, kind ORDER BY gap_start, gap_end, reference_year
        ) AS stretch
        FROM marked
    )
    GROUP BY method, application_year, parameter, series, kind, stretch
)
SELECT method, application_year, kind, parameter, series, listed(list(days)), span(min(first_year), max(last_year))
FROM stretches GROUP BY method, application_year, kind, parameter, series;

INSERT INTO raised BY NAME
SELECT method, application_year AS year, 'published_used' AS code, parameter
FROM rate_components SEMI JOIN rates USING (method, application_year)
WHERE origin = 'published' AND parameter <> 'issuance_cost'
UNION ALL BY NAME
SELECT method, application_year AS year, 'issuance_published' AS code, last_reference_year::VARCHAR AS a
FROM rate_components SEMI JOIN rates USING (method, application_year)
WHERE parameter = 'issuance_cost' AND origin = 'published'
UNION ALL BY NAME
SELECT method, application_year AS year, 'issuance_carried' AS code, listed(list(reference_year)) AS a
FROM used SEMI JOIN rates USING (method, application_year)
WHERE origin = 'carried'
    AND (is_last OR (method, reference_year) IN (SELECT (method, reference_year) FROM parameters WHERE parameter = 'beta'))
GROUP BY method, application_year
UNION ALL BY NAME
SELECT s.method, application_year AS year, 'override' AS code, parameter, s.year::VARCHAR AS a, reason AS b
FROM set_values s JOIN application_years y
    ON y.method = s.method AND CASE basis WHEN 'reference' THEN y.year = s.year ELSE is_last AND application_year = s.year END
UNION ALL BY NAME
SELECT
    u.method, u.application_year AS year, 'override_idle' AS code, u.parameter,
    reference_year::VARCHAR AS a, c.parameter AS b
FROM used u JOIN rate_components c USING (method, application_year)
WHERE u.origin = 'override' AND first_reference_year IS NULL
    AND c.parameter IN (u.parameter, CASE WHEN u.parameter IN ('unlevered_beta', 'debt_share') THEN 'beta' END)
UNION ALL BY NAME
SELECT DISTINCT u.method, application_year AS year, 'anchored_premium' AS code, anchor_year::VARCHAR AS a
FROM used_raw u JOIN years y ON y.method = u.method AND y.year = reference_year
WHERE parameter = 'market_premium'
UNION ALL BY NAME
SELECT
    u.method, application_year AS year, 'index_stand_in' AS code, count(DISTINCT date)::VARCHAR AS a,
    min(date)::VARCHAR AS b, max(date)::VARCHAR AS c
FROM used_raw u JOIN years y ON y.method = u.method AND y.year = reference_year
JOIN (SELECT date FROM prices WHERE stand_in)
    ON date BETWEEN least(beta_start, year_start(anchor_year)) AND year_end(greatest(y.year, anchor_year))
WHERE parameter IN ('market_premium', 'unlevered_beta')
GROUP BY u.method, application_year
UNION ALL BY NAME
SELECT
    u.method, application_year AS year, 'short_gap' AS code, series AS a,
    listed(list(DISTINCT span(gap_start, gap_end))) AS b
FROM used_raw u JOIN daily_needs n ON (n.method, n.year, n.parameter) = (u.method, reference_year, u.parameter)
JOIN daily_gaps USING (series)
WHERE weekdays <= 4 AND gap_start BETWEEN n.window_start AND n.window_end
GROUP BY u.method, application_year, series;

INSERT INTO raised BY NAME
WITH firms AS MATERIALIZED (
    SELECT application_year AS year, beta_start, beta_end, beta_quarters, b.*
    FROM used_raw u JOIN beta_sample b USING (method, reference_year)
    JOIN years y ON y.method = b.method AND y.year = reference_year
    WHERE parameter = 'unlevered_beta'
), named AS (
    SELECT method, year, 'thin_leverage' AS code, format('{} ({})', ticker, min(leverage_figures)) AS item
    FROM firms WHERE included AND leverage_figures < 0.75 * beta_quarters GROUP BY method, year, ticker
    UNION ALL
    SELECT method, year, 'missing_weeks', format('{} ({})', ticker, max(market_weeks - weeks))
    FROM firms WHERE included AND weeks < market_weeks GROUP BY method, year, ticker
    UNION ALL
    SELECT DISTINCT method, year, 'firms_left_out', ticker
    FROM firms WHERE reason_code NOT IN ('included', 'low_td_share', 'excluded_by_request')
    UNION ALL
    SELECT DISTINCT method, year, 'equal_weights', reference_year::VARCHAR FROM firms WHERE included AND td_share IS NULL
    UNION ALL
    SELECT method, year, 'rejected_quarters', format('{} ({})', ticker, count(DISTINCT date))
    FROM firms JOIN (
        SELECT ticker, date FROM sec_quarters q WHERE rejected IS NOT NULL
        EXCEPT SELECT ticker, (date_trunc('quarter', date) + INTERVAL 3 MONTH)::DATE - 1 FROM leverage
    ) USING (ticker)
    WHERE date BETWEEN beta_start AND beta_end GROUP BY method, year, ticker
    UNION ALL
    SELECT method, year, 'unknown_tickers', ticker
    FROM (SELECT DISTINCT method, year FROM firms),
        (SELECT ticker FROM leverage EXCEPT SELECT ticker FROM beta_sample)
)
SELECT method, year, code, listed(list(item)) AS a FROM named GROUP BY method, year, code;

INSERT INTO raised BY NAME
WITH spans AS MATERIALIZED (
    SELECT method, application_year AS year, reference_year, is_last, window_start, window_end
    FROM used_raw WHERE parameter = 'debenture_yield'
), sample AS MATERIALIZED (
    FROM spans JOIN debenture_sample USING (method, reference_year)
), named AS (
    SELECT DISTINCT method, year, 'unusable_terms' AS code, sample.code AS item FROM sample WHERE reason_code = 'bad_terms'
    UNION ALL
    SELECT DISTINCT method, year, 'rows_not_transmission', code FROM sample
    WHERE from_analyst AND issuer_reason_code = 'by_nothing'
    UNION ALL
    SELECT DISTINCT method, year, 'possible_twins', ours.code || '=' || theirs.code
    FROM (FROM sample WHERE included AND from_analyst) ours
    JOIN (FROM priced_issues WHERE reason_code = 'included' AND NOT from_analyst) theirs
        USING (method, cnpj, issue_date, maturity_date, "index", spread)
    UNION ALL
    SELECT method, year, 'unused_costs', code FROM spans JOIN (
        SELECT method, code FROM methods, issuance_costs
        EXCEPT SELECT method, code FROM priced_issues WHERE has_cost OR reason_code = 'excluded_by_request'
    ) USING (method)
    WHERE is_last
)
SELECT method, year, code, listed(list(item)) AS a FROM named GROUP BY method, year, code
UNION ALL BY NAME
SELECT
    method, year, 'proxy_curves' AS code, count(*) FILTER (proxy_curve)::VARCHAR AS a, count(*)::VARCHAR AS b,
    reference_year::VARCHAR AS c
FROM sample WHERE included AND "index" = 'DI'
GROUP BY method, year, reference_year HAVING bool_or(proxy_curve)
QUALIFY reference_year = max(reference_year) OVER (PARTITION BY method, year)
UNION ALL BY NAME
SELECT
    method, year, 'live_only' AS code, greatest(min(window_start), whole_until + 1)::VARCHAR AS a,
    max(window_end)::VARCHAR AS b
FROM spans, register_reach WHERE whole_until IS NULL OR whole_until < window_end
GROUP BY method, year, whole_until
UNION ALL BY NAME
-- A whole export has thousands of series.
SELECT method, year, 'small_register' AS code, most::VARCHAR AS a
FROM spans, (SELECT max(live_series) AS most FROM registers) WHERE is_last AND most < 500
UNION ALL BY NAME
-- SIGET's whole list has hundreds.
SELECT method, year, 'few_holders' AS code, holders::VARCHAR AS a
FROM spans, (SELECT count(*) AS holders FROM concession_holders) WHERE is_last AND holders BETWEEN 1 AND 99
UNION ALL BY NAME
SELECT method, year, 'issuers_only' AS code FROM spans WHERE is_last AND NOT EXISTS (FROM concession_holders);

-- A file's findings last while it is the latest of its kind.
INSERT INTO raised BY NAME
WITH files AS (
    SELECT
        *, format('{}/{} ({})', source, name, id) AS file,
        recency = max(recency) FILTER (rejected IS NULL) OVER (PARTITION BY source, subject) AS is_latest
    FROM in_snapshots
)
SELECT 'revised' AS code, file AS a, revised_values::VARCHAR AS b FROM files WHERE is_latest AND revised_values > 0
UNION ALL
SELECT note[1], file, note[2] FROM (SELECT file, unnest(notes) AS note FROM files WHERE is_latest)
UNION ALL
SELECT 'register_excerpt', file, live_series::VARCHAR FROM files JOIN registers ON id = snapshot_id
WHERE is_latest AND is_excerpt
UNION ALL
SELECT 'rejected_file', file, rejected FROM files bad
WHERE rejected IS NOT NULL AND source <> 'inputs' AND NOT EXISTS (
    FROM files later
    WHERE later.source = bad.source AND bad.subject IN ('', later.subject)
        AND later.fetched_at > bad.fetched_at
);

/* table findings: What a reader of a rate should know, one row per warning.
method: The method concerned; NULL for a finding about a file.
year: The application year concerned; NULL for a finding about a file.
severity: warning, or info.
message: The finding, in English.
message_pt: The finding, in Portuguese.
code: The kind of finding, as a stable code.
parameter: The parameter concerned, where there is just one.
*/
CREATE TABLE findings AS
SELECT
    method, year, severity,
    format(en, worded(a, 'to'), worded(b, 'to'), worded(c, 'to'), coalesce(parameter, '')) AS message,
    format(m.pt, in_portuguese(a), in_portuguese(b), in_portuguese(c), coalesce(f.pt, '')) AS message_pt,
    code, parameter
FROM raised JOIN in_messages m USING (code) LEFT JOIN in_figures f USING (parameter)
ORDER BY method, year, severity DESC, m.rowid, position, message;
