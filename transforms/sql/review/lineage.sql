/* table parameter_snapshots: The raw files behind each computed or overridden parameter, one row per parameter and file. */
CREATE TABLE parameter_snapshots AS
WITH reach AS MATERIALIZED (
    SELECT 'NTN-B' AS series, snapshot_id, min(date) AS first_day, max(date) AS last_day FROM ntnb_quotes GROUP BY ALL
    UNION ALL SELECT series, snapshot_id, min(date), max(date) FROM fred_series GROUP BY ALL
    UNION ALL SELECT 'Damodaran', snapshot_id, min(date), max(date) FROM annual_returns GROUP BY ALL
    UNION ALL SELECT 'EMBI+', snapshot_id, min(date), max(date) FROM embi GROUP BY ALL
    UNION ALL SELECT ticker, snapshot_id, min(date), max(date) FROM leverage GROUP BY ALL
    -- Splits, rescaling and the checks on filings look beyond any window.
    UNION ALL SELECT *, DATE '1900-01-01', DATE '9999-01-01' FROM (
        SELECT ticker, snapshot_id FROM price_snapshots WHERE recency IN (
            SELECT unnest([recency, traded_recency, split_recency])
            FROM (SELECT DISTINCT recency, traded_recency, split_recency FROM chosen_prices))
        UNION SELECT ticker, linked_by FROM price_runs WHERE linked_by IS NOT NULL
        UNION SELECT ticker, snapshot_id FROM sec_facts
    )
), firms AS (
    SELECT y.method, year, ticker, beta_start, beta_end
    FROM years y JOIN beta_sample b ON b.method = y.method AND reference_year = year
), needs AS (
    FROM daily_needs
    UNION ALL FROM fixed_needs
    UNION ALL
    SELECT
        method, year, 'market_premium', unnest(['^SP500TR', 'DGS10']), year_start(least(year, anchor_year)),
        year_end(greatest(year, anchor_year))
    FROM years
    UNION ALL
    SELECT method, year, 'unlevered_beta', unnest([ticker, '^SP500TR']), beta_start, beta_end
    FROM firms
), debt_files AS (
    SELECT method, reference_year AS year, snapshot_id FROM debenture_sample
    UNION
    SELECT method, reference_year, c.snapshot_id FROM debenture_sample JOIN debenture_curves c USING (method, code)
    UNION
    SELECT method, year, snapshot_id FROM years, (
        SELECT snapshot_id FROM concession_holders UNION SELECT snapshot_id FROM issuers
        UNION SELECT snapshot_id FROM registers
            WHERE NOT is_excerpt AND vintage IN (SELECT unnest([last_day, whole_until]) FROM register_reach)
    )
), behind AS (
    SELECT method, year, parameter, snapshot_id FROM needs JOIN reach USING (series)
    WHERE first_day <= window_end AND last_day >= window_start
    UNION
    SELECT method, year, unnest(['debenture_yield', 'issuance_cost']), snapshot_id FROM debt_files
    UNION
    SELECT method, year, parameter, snapshot_id FROM years, (
        SELECT 'unlevered_beta' AS parameter, snapshot_id FROM utilities
        UNION SELECT 'issuance_cost', snapshot_id FROM issuance_costs
    )
)
SELECT method, year AS reference_year, parameter, snapshot_id
FROM behind SEMI JOIN (SELECT *, reference_year AS year FROM parameters WHERE origin = 'computed') USING (method, year, parameter)
UNION ALL
SELECT method, year, parameter, snapshot_id FROM set_values WHERE basis = 'reference'
ORDER BY ALL;

/* table snapshots: Every raw file that the build saw, one row each.
source: The publisher, or inputs for an analyst's table.
address: The URL, or the path, that the file came from.
fetched_at: When it was first archived, in UTC.
sha256: SHA-256 of the file as received.
rows: Rows landed from it.
first_date: The earliest date in it.
last_date: The latest date in it.
snapshot_id: The file's identifier, and its folder's name under raw/.
name: The file's name.
subject: The series, ticker, day or table that it holds.
size: Its size in bytes.
vintage: How recent its content is; this orders snapshots.
revised_values: Values that differ from the snapshot before it.
rejected: Why it was kept aside; NULL for a landed file.
*/
CREATE TABLE snapshots AS
SELECT
    source, address, fetched_at, sha256, rows, first_date, last_date, id AS snapshot_id, name, subject, size,
    vintage, revised_values, rejected
FROM in_snapshots ORDER BY source, subject, recency;
