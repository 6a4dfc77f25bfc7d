-- The analyst's issuance costs, rulings on issuers, asset shares, leverage and curves, each corrected to what the rate
-- would have without it. They are no doubts: they are weighed so that the annex can disclose them.
WITH
newest AS (
    SELECT method, application_year, reference_year, parameter, window_start, window_end
    FROM checked_figures
    WHERE is_last
),
-- What a seal or ANEEL's list gave for the same issue.
earlier_costs AS (
    SELECT code, since, until, cost_share AS earlier_share, 'seal' AS source FROM ledger_costs
    UNION ALL
    SELECT code, 0, forever(), cost_share, 'workbook' FROM workbook_costs WHERE real_yield IS NOT NULL
),
-- The typed costs that no seal holds yet. `otherwise` is the yearly cost without the entry, or NULL if there is none.
costs AS (
    SELECT
        method, application_year, parameter, sample.code, issue_date, yearly_cost, note, source,
        aneel_yearly_cost(earlier_share, real_yield, term_days) AS otherwise,
        year(issue_date) < reference_year AS is_old
    FROM newest
    INNER JOIN issuance_cost_sample sample USING (method, reference_year)
    INNER JOIN (SELECT code, note FROM issuance_costs) USING (code)
    LEFT JOIN earlier_costs ON earlier_costs.code = sample.code AND reference_year BETWEEN since AND until
    WHERE parameter = 'issuance_cost' AND sealed_in IS NULL
    QUALIFY row_number() OVER (PARTITION BY method, application_year, sample.code ORDER BY source) = 1
),
-- A typed cost that changes an earlier year's row of ANEEL's list is reported a second time, as a correction.
cost_entries AS (
    SELECT
        method, application_year, text, parameter, 'cost' AS kind, code AS member, issue_date AS date,
        otherwise AS value,
        json_object('name', code, 'value', yearly_cost, 'replaces', otherwise, 'reason', note) AS item
    FROM costs
    CROSS JOIN (VALUES ('typed_cost'), ('corrects_list')) texts (text)
    WHERE text = 'typed_cost' OR (source = 'workbook' AND is_old AND differ(yearly_cost, otherwise))
),
rulings AS (
    SELECT left(cnpj, 8) AS root, max(segment) AS ruled_segment, max(note) AS note FROM issuers GROUP BY ALL
),
ruled_debentures AS (
    SELECT * FROM debentures WHERE left(cnpj, 8) IN (SELECT root FROM rulings)
),
no_rulings AS (
    SELECT * FROM issuers WHERE false
),
-- The segment that each ruled issuer's debentures would have if the table `issuers` were empty.
unruled AS (
    SELECT method, code, left(cnpj, 8) AS root, in_segment AS would_be_in
    FROM run('issuer_segments', issuers := no_rulings, debentures := ruled_debentures)
),
-- A ruling reaches the series that neither ANEEL's list, a seal nor a decision has placed.
ruling_entries AS (
    SELECT DISTINCT
        method, application_year, 'issuer_ruling' AS text, parameter, 'series' AS kind, code AS member,
        issue_date AS date, CASE WHEN would_be_in AND is_eligible THEN other_yield END AS value,
        json_object('name', root, 'segment', coalesce(ruled_segment, 'none'), 'reason', note) AS item
    FROM newest
    INNER JOIN debenture_coverage USING (method, reference_year)
    INNER JOIN unruled USING (method)
    INNER JOIN rulings USING (root)
    INNER JOIN (SELECT * FROM other_yields WHERE told_by = 'in_use') USING (code)
    ANTI JOIN sample_decisions USING (code)
    WHERE parameter = 'debenture_yield' AND issue_date BETWEEN greatest(window_start, list_end + 1) AND window_end
),
firm_entries AS (
    SELECT
        method, application_year, 'asset_shares' AS text, 'unlevered_beta' AS parameter, 'no_shares' AS kind,
        json_object('rows', count(DISTINCT ticker)) AS details
    FROM used_firms
    WHERE ticker IN (SELECT ticker FROM utilities WHERE year <= reference_year)
    GROUP BY method, application_year
    UNION ALL
    SELECT
        method, application_year, 'own_leverage', 'unlevered_beta', 'no_leverage',
        json_object('rows', count(DISTINCT [ticker, date::VARCHAR]))
    FROM used_firms
    INNER JOIN leverage USING (ticker)
    WHERE from_analyst AND included AND date BETWEEN beta_start AND beta_end
    GROUP BY method, application_year
),
-- Without the analyst's curves these series would have no yield, so they are weighed by leaving them out.
curve_entries AS (
    SELECT
        method, application_year, 'own_curves' AS text, 'debenture_yield' AS parameter, 'series' AS kind,
        code AS member, date, json_object('rows', count(*) OVER (PARTITION BY application_year)) AS details
    FROM own_series
    WHERE included AND "index" = 'DI' AND proxy_curve
)
SELECT * FROM cost_entries
UNION ALL BY NAME SELECT * FROM ruling_entries
UNION ALL BY NAME SELECT * FROM firm_entries
UNION ALL BY NAME SELECT * FROM curve_entries
