-- Quarterly net debt and market cap from SEC filings. Filings carry scale errors, one amount under
-- two tags, zeros in bankruptcy and restatements, so each figure is checked against its neighbours.

CREATE TEMP TABLE sec_facts AS
SELECT ticker, tag, date, filed, arg_max(value, recency) AS value, arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_sec_facts JOIN in_snapshots ON id = snapshot_id
GROUP BY ALL;

-- A balance sheet is taken whole from the first filing that has it. Later filings move debt between
-- lines or drop units since sold, so mixing filings counts debt twice, or not at all.
-- Tags inside one coalesce are alternatives and are never added.
CREATE TEMP TABLE sec_debt AS
WITH sheets AS (
    SELECT
        ticker, date, filed, max(snapshot_id) AS snapshot_id,
        map(list(tag), list(CASE WHEN value > 0 THEN value END)) AS tags,
        bool_or(tag IN ('LongTermDebtNoncurrent', 'LongTermDebtAndCapitalLeaseObligations')) AS is_whole
    FROM sec_facts
    WHERE date = last_day(date) AND month(date) % 3 = 0
    GROUP BY ticker, date, filed HAVING bool_or(tag LIKE 'LongTermDebt%' OR tag LIKE 'ShortTerm%')
)
SELECT
    ticker, date, snapshot_id,
    CASE WHEN is_whole THEN nullif(
        coalesce(tags['LongTermDebtNoncurrent'], tags['LongTermDebtAndCapitalLeaseObligations'], 0)
        + coalesce(
            tags['LongTermDebtAndCapitalLeaseObligationsCurrent'], tags['OtherLongTermDebtCurrent'],
            tags['LongTermDebtCurrent'], 0)
        + CASE ticker
            -- NextEra alone reports commercial paper apart from its other short-term debt.
            WHEN 'NEE' THEN coalesce(tags['CommercialPaper'], 0)
                + coalesce(tags['OtherShortTermBorrowings'], tags['ShortTermBorrowings'], 0)
            ELSE coalesce(
                tags['ShortTermBorrowings'], tags['CommercialPaper'], tags['NotesPayableCurrent'],
                tags['NotesPayable'], tags['NotesPayableToBankCurrent'], 0)
        END, 0)
    END AS debt,
    coalesce(tags['CashAndCashEquivalentsAtCarryingValue'], tags['Cash']) AS cash
FROM sheets
QUALIFY row_number() OVER (PARTITION BY ticker, date ORDER BY debt IS NULL, cash IS NULL, filed) = 1;

CREATE TEMP TABLE splits AS SELECT ticker, date, split_ratio FROM prices WHERE split_ratio <> 1;

-- Counts are put on today's share basis, so that a split is no jump. A filing made after a split
-- already restates its count.
CREATE TEMP TABLE sec_shares AS
WITH counts AS (
    SELECT
        f.ticker, f.filed, f.tag = 'CommonStockSharesOutstanding' AS on_balance_sheet,
        -- The cover's count is dated some weeks after the quarter that the filing is about.
        (date_trunc('quarter', f.date + 1)::DATE - 1) AS date, f.date AS counted_on,
        f.value * coalesce(product(s.split_ratio ORDER BY s.date), 1) AS shares
    FROM sec_facts f LEFT JOIN splits s ON s.ticker = f.ticker AND s.date > f.filed
    WHERE f.tag LIKE '%SharesOutstanding' AND f.value > 0
    GROUP BY f.ticker, f.tag, f.date, f.filed, f.value
), to_scale AS (
    SELECT * FROM counts
    WHERE NOT on_balance_sheet OR counted_on = date
    QUALIFY shares / quantile_disc(shares, 0.5) OVER (PARTITION BY ticker) BETWEEN 1 / 6 AND 6
)
-- The balance sheet's count as first filed; else the cover's, which may include treasury shares.
SELECT ticker, date, first(shares ORDER BY on_balance_sheet DESC, filed, counted_on) AS shares
FROM to_scale GROUP BY ALL;

CREATE TEMP MACRO stands_out(value, previous, next, factor) AS
    coalesce(value > factor * greatest(previous, next) OR value < least(previous, next) / factor, false);

/* table sec_quarters: Net debt and market cap derived from SEC filings and prices, one row per firm and quarter, rejected ones too.
date: The quarter's last day.
debt: Non-current debt, current maturities and short-term debt, in US dollars.
cash: Cash and equivalents, in US dollars.
shares: Shares outstanding, on the share basis of that day.
traded_close: The last close within a week before the quarter's end, in US dollars as traded.
rejected: Why the quarter is not used; NULL when it is sound.
*/
CREATE TABLE sec_quarters AS
WITH closes AS (
    SELECT
        ticker, last_day(date) AS date, arg_max(traded_close, date) AS traded_close
    FROM prices
    WHERE traded_close IS NOT NULL AND month(date) % 3 = 0 AND last_day(date) - date < 7
    GROUP BY ticker, last_day(date)
), later_splits AS (
    SELECT d.ticker, d.date, product(s.split_ratio ORDER BY s.date) AS factor
    FROM sec_debt d JOIN splits s ON s.ticker = d.ticker AND s.date > d.date
    GROUP BY ALL
), checked AS (
    SELECT
        *,
        stands_out(debt, lag(debt IGNORE NULLS) OVER quarters, lead(debt IGNORE NULLS) OVER quarters, 2)
            AS odd_debt,
        -- At either end there is one neighbour, and a real issue of shares must still pass.
        stands_out(
            shares, lag(shares IGNORE NULLS) OVER quarters, lead(shares IGNORE NULLS) OVER quarters,
            CASE WHEN date IN (min(date) OVER firm, max(date) OVER firm) THEN 2 ELSE 1.15 END
        ) AS odd_shares
    FROM sec_debt LEFT JOIN sec_shares USING (ticker, date)
    WINDOW firm AS (PARTITION BY ticker), quarters AS (PARTITION BY ticker ORDER BY date)
)
SELECT
    ticker, date, debt, cash, checked.shares / coalesce(factor, 1) AS shares, traded_close,
    debt - cash AS net_debt, checked.shares / coalesce(factor, 1) * traded_close AS market_cap,
    CASE
        -- PG&E's filings of that time give the same quarter's debt now in full, now as zero.
        WHEN ticker = 'PCG' AND date BETWEEN '2019-01-01' AND '2020-06-30' THEN 'filed in bankruptcy, when the debt tags are unreliable'
        WHEN debt IS NULL THEN 'debt is zero or not reported'
        WHEN cash IS NULL THEN 'cash is not reported'
        WHEN checked.shares IS NULL THEN 'no share count of a plausible scale'
        WHEN odd_debt THEN 'debt is out of line with the quarters around it'
        WHEN odd_shares THEN 'the share count is out of line with the quarters around it'
        WHEN traded_close IS NULL THEN 'no traded close at the end of the quarter'
        WHEN net_debt / market_cap NOT BETWEEN -1 AND 20 THEN 'net debt over market cap is implausible'
    END AS rejected,
    snapshot_id
FROM checked LEFT JOIN closes USING (ticker, date) LEFT JOIN later_splits USING (ticker, date)
ORDER BY ticker, date;

/* table leverage: The leverage figures in use, one row per firm and date: the analyst's, or else SEC's for that quarter.
from_analyst: True where the row is from the analyst's leverage table.
*/
CREATE TABLE leverage AS
SELECT ticker, date, net_debt, market_cap, true AS from_analyst, note, snapshot_id FROM landed_leverage
UNION ALL
SELECT ticker, date, net_debt, market_cap, false, NULL, snapshot_id
FROM sec_quarters q
ANTI JOIN landed_leverage a
    ON a.ticker = q.ticker AND date_trunc('quarter', a.date) = date_trunc('quarter', q.date)
WHERE rejected IS NULL
ORDER BY ticker, date;
