/* table registers: The snapshots of the SND register, one row each.
vintage: The day of the export. The register knows no issue after it.
has_ended_issues: False for an export of live issues only.
live_series: How many series it lists as live.
is_excerpt: True if it lists under half the live series of an earlier export. Its rows are used, but it covers no period.
*/
CREATE TABLE registers AS
WITH exports AS (
    SELECT
        snapshot_id, vintage, bool_or(ended) AS has_ended_issues,
        count(DISTINCT code) FILTER (NOT ended) AS live_series
    FROM landed_register JOIN in_snapshots ON id = snapshot_id
    GROUP BY ALL
)
SELECT *, 2 * live_series < max(live_series) OVER (ORDER BY vintage) AS is_excerpt FROM exports
ORDER BY vintage, snapshot_id;

-- Terms get renegotiated, so the earliest register that has a series is the closest to its issue.
/* table debentures: Every known debenture, one row per series and issuer, from the analyst's table or else the oldest register that has it.
from_analyst: True where the row is from the analyst's debentures table.
stated_real_yield: The analyst's own real yield at issue, a fraction a year.
*/
CREATE TABLE debentures AS
WITH candidates AS (
    SELECT * EXCLUDE (ended), false AS from_analyst FROM landed_register
    UNION ALL BY NAME
    SELECT * REPLACE (coalesce(spread, 0) AS spread), true AS from_analyst FROM landed_debentures
)
SELECT
    code, issuer, cnpj, issue_date, maturity_date, "index",
    -- The register writes 0, or nothing, for 100% of DI.
    CASE WHEN "index" = 'DI' THEN coalesce(nullif(index_share, 0), 1) END AS index_share,
    spread, incentivised, real_yield AS stated_real_yield, from_analyst, note, snapshot_id
FROM candidates JOIN in_snapshots ON id = snapshot_id
QUALIFY rank() OVER (PARTITION BY code ORDER BY from_analyst DESC, recency) = 1
ORDER BY code, cnpj, issuer;

-- SIGET lists only today's holders, so a holder in any snapshot counts.
/* table concession_holders: Holders of transmission concessions in any SIGET snapshot, one row per CNPJ.
name: The holder's name in the newest snapshot that has it.
*/
CREATE TABLE concession_holders AS
SELECT cnpj, holders.name, snapshot_id
FROM landed_concession_holders holders JOIN in_snapshots ON id = snapshot_id
QUALIFY row_number() OVER (PARTITION BY cnpj ORDER BY recency DESC, holders.name) = 1
ORDER BY cnpj;

/* table curves: The PRE and DIC curves, one row per day, curve and vertex: B3's, or the analyst's where B3's file for the day is absent.
curve: PRE (DI x Pré, nominal) or DIC (DI x IPCA, real).
calendar_days: The vertex's term, in calendar days.
rate: The rate at that term, a fraction a year.
from_analyst: True where the row is from the analyst's curves table.
*/
CREATE TABLE curves AS
WITH official AS (
    SELECT date, arg_max(snapshot_id, recency) AS snapshot_id
    FROM (SELECT DISTINCT date, snapshot_id FROM landed_b3_curves) JOIN in_snapshots ON id = snapshot_id
    GROUP BY date
)
SELECT date, curve, calendar_days, rate, false AS from_analyst, NULL::VARCHAR AS note, snapshot_id
FROM landed_b3_curves SEMI JOIN official USING (snapshot_id)
UNION ALL
SELECT date, curve, calendar_days, rate, true, note, snapshot_id
FROM landed_curves ANTI JOIN official USING (date);
