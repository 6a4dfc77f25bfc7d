-- Debt and cash, one row per firm and quarter. A balance sheet is taken whole from the first filing
-- that has it: later ones move debt between lines or drop units since sold, so mixing filings counts
-- debt twice, or not at all. Tags inside one coalesce are alternatives and are never added.
WITH
-- Each filing's balance sheet, as a map from tag to amount. It is whole if it has the non-current debt.
sheets AS (
    SELECT
        ticker, date, filed, max(snapshot_id) AS snapshot_id,
        map(list(tag), list(CASE WHEN value > 0 THEN value END)) AS tags,
        bool_or(tag IN ('LongTermDebtNoncurrent', 'LongTermDebtAndCapitalLeaseObligations')) AS is_whole,
        bool_or(tag LIKE '%LongTermDebt%Current') AS states_current_maturities,
        bool_or(regexp_matches(tag, 'ShortTerm|CommercialPaper|NotesPayable')) AS states_short_term
    FROM sec_facts
    WHERE date = last_day(date) AND month(date) % 3 = 0
    GROUP BY ticker, date, filed
    HAVING bool_or(tag LIKE 'LongTermDebt%' OR tag LIKE 'ShortTerm%')
),
lines AS (
    SELECT
        *,
        coalesce(
            tags['LongTermDebtAndCapitalLeaseObligationsCurrent'], tags['OtherLongTermDebtCurrent'],
            tags['LongTermDebtCurrent'], 0
        ) AS current_maturities,
        CASE ticker
            -- NextEra alone reports commercial paper apart from its other short-term debt.
            WHEN 'NEE' THEN coalesce(tags['CommercialPaper'], 0)
                + coalesce(tags['OtherShortTermBorrowings'], tags['ShortTermBorrowings'], 0)
            ELSE coalesce(
                tags['ShortTermBorrowings'], tags['CommercialPaper'], tags['NotesPayableCurrent'],
                tags['NotesPayable'], tags['NotesPayableToBankCurrent'], tags['ShortTermBankLoansAndNotesPayable'], 0)
        END AS named_short_term,
        -- Some firms give only the total of their current debt, or the total and one of its two lines.
        coalesce(tags['DebtCurrent'] > current_maturities + named_short_term, false)
        AND NOT (states_current_maturities AND states_short_term) AS needs_total
    FROM sheets
)
SELECT
    ticker, date, snapshot_id, current_maturities,
    CASE WHEN needs_total THEN tags['DebtCurrent'] - current_maturities ELSE named_short_term END AS short_term,
    states_current_maturities OR needs_total AS states_current_maturities,
    states_short_term OR needs_total AS states_short_term,
    CASE WHEN is_whole THEN nullif(
        coalesce(tags['LongTermDebtNoncurrent'], tags['LongTermDebtAndCapitalLeaseObligations'], 0)
        + current_maturities + short_term, 0)
    END AS debt,
    coalesce(tags['CashAndCashEquivalentsAtCarryingValue'], tags['Cash']) AS cash
FROM lines
QUALIFY row_number() OVER (PARTITION BY ticker, date ORDER BY debt IS NULL, cash IS NULL, filed) = 1
