/* table snapshot_reach: What each raw file supplies once the newest has won, one row per series and file. A file with no row here is outranked throughout.
series: A series, a ticker, or the name of a table.
first_day: The first day that it bears on.
last_day: The last such day.
*/
WITH
-- Splits, rescaling and the checks on filings look beyond any window.
undated AS (
    SELECT ticker AS series, snapshot_id FROM price_snapshots WHERE recency IN (
        SELECT unnest([recency, traded_recency, split_recency])
        FROM (SELECT DISTINCT recency, traded_recency, split_recency FROM chosen_prices))
    UNION SELECT ticker, linked_by FROM price_runs WHERE linked_by IS NOT NULL
    UNION SELECT ticker, snapshot_id FROM sec_facts
    UNION SELECT 'debentures', snapshot_id FROM debentures
    UNION SELECT 'CVM', snapshot_id FROM cvm_offerings
    UNION SELECT 'CVM', id FROM files_cvm_series
    UNION SELECT 'curves', snapshot_id FROM curves
    UNION SELECT 'SIGET', snapshot_id FROM concession_holders
    UNION SELECT 'workbook', snapshot_id FROM workbook_figures
    UNION SELECT each, id FROM in_snapshots, unnest(tables) named (each)
    WHERE source = 'inputs' AND in_force AND each <> 'leverage'
)
SELECT 'NTN-B' AS series, snapshot_id, min(date) AS first_day, max(date) AS last_day FROM ntnb_quotes GROUP BY ALL
UNION ALL SELECT series, snapshot_id, min(date), max(date) FROM fred_series GROUP BY ALL
UNION ALL SELECT 'Damodaran', snapshot_id, min(date), max(date) FROM annual_returns GROUP BY ALL
UNION ALL SELECT 'EMBI+', snapshot_id, min(date), max(date) FROM embi GROUP BY ALL
UNION ALL SELECT ticker, snapshot_id, min(date), max(date) FROM leverage GROUP BY ALL
UNION ALL SELECT series, snapshot_id, DATE '1900-01-01', DATE '9999-01-01' FROM undated
ORDER BY ALL
