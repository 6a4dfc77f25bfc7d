/* table curves: The PRE and DIC curves, one row per day, curve and vertex: B3's, or the analyst's where B3's file for the day is absent.
curve: PRE (DI x Pré, nominal) or DIC (DI x IPCA, real).
calendar_days: The vertex's term, in calendar days.
rate: The rate at that term, a fraction a year.
from_analyst: True where the row is from the analyst's curves table.
*/
WITH
official AS (
    SELECT date, arg_max(snapshot_id, recency) AS snapshot_id
    FROM (SELECT DISTINCT date, snapshot_id FROM landed_b3_curves)
    INNER JOIN files_b3_curves ON id = snapshot_id
    GROUP BY date
)
SELECT
    date, curve, calendar_days, rate, false AS from_analyst, NULL::VARCHAR AS note, snapshot_id,
    NULL::VARCHAR AS private_note
FROM landed_b3_curves
SEMI JOIN official USING (snapshot_id)
UNION ALL
SELECT date, curve, calendar_days, rate, true, note, snapshot_id, private_note
FROM landed_curves
ANTI JOIN official USING (date)
