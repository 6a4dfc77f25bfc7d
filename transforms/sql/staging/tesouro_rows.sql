-- Tesouro's quotes, whole or not, one row per day and bond. A yearly workbook gives the days that the history lacks.
WITH
landed AS (
    SELECT date, maturity, buy_rate, sell_rate, snapshot_id, recency, subject = 'history' AS is_history
    FROM landed_ntnb
    INNER JOIN files_ntnb ON id = snapshot_id
),
history AS (
    SELECT coalesce(min(first_date), DATE '9999-01-01') AS starts
    FROM files_ntnb
    WHERE subject = 'history'
)
SELECT date, maturity, buy_rate, sell_rate, snapshot_id, buy_rate IS NOT NULL AND sell_rate IS NOT NULL AS is_whole
FROM landed
CROSS JOIN history
WHERE is_history OR may_fill_history(date, starts) AND date NOT IN (SELECT date FROM landed WHERE is_history)
QUALIFY row_number() OVER (PARTITION BY date, maturity ORDER BY is_whole DESC, recency DESC) = 1
