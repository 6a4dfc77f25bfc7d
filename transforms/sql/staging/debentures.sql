/* table debentures: Every known debenture, one row per series and issuer, from the analyst's table or else the oldest register that has it.
from_analyst: True where the row is from the analyst's debentures table.
stated_real_yield: The analyst's own real yield at issue, a fraction a year.
*/
-- Terms get renegotiated, so the earliest register that has a series is the closest to its issue.
-- Of two exports of one day, the one last given by hand is a correction.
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
FROM candidates INNER JOIN in_snapshots ON id = snapshot_id
QUALIFY rank() OVER (PARTITION BY code ORDER BY from_analyst DESC, vintage, added_at DESC NULLS LAST, recency) = 1
ORDER BY code, cnpj, issuer
