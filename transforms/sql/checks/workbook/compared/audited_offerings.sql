-- ANEEL's list against CVM's terms, and against the other dates on record.
WITH
-- `from_cvm` is the yield that the debenture would have at CVM's rate.
compared AS (
    SELECT
        list.*, cvm.rate_text, cvm.incentivised, cvm.issue_date AS offered_on,
        abs(cvm.spread - list.spread) > 1e-5 OR cvm."index" <> list."index" AS rate_differs,
        CASE coalesce(cvm."index", list."index")
            WHEN 'DI' THEN aneel_real_yield(coalesce(cvm.index_share, list.index_share), cvm.spread, pre, dic)
            ELSE cvm.spread
        END AS from_cvm
    FROM listed_rows list
    INNER JOIN cvm_series cvm USING (code)
),
-- Neither paid in nor registered within half a year: it was issued later than it says.
dated AS (
    SELECT list.*, coalesce(offered_on, least(accrues_from, registered_on)) AS other_day
    FROM listed_rows list
    LEFT JOIN (SELECT code, offered_on FROM compared WHERE year(offered_on) <> issue_year) USING (code)
    LEFT JOIN (SELECT DISTINCT code, accrues_from, registered_on FROM debentures) USING (code)
    WHERE offered_on IS NOT NULL
        OR (other_day - list.issue_date > 183 AND year(other_day) > issue_year AND registered_on IS NOT NULL)
)
SELECT
    segment, 'cvm_differs' AS "check", code AS subject, reference_year, parameter, real_yield AS published,
    CASE WHEN incentivised IS NOT true THEN from_cvm END AS recomputed,
    CASE WHEN incentivised THEN shift_without ELSE (recomputed - real_yield) / series END AS shift, cell,
    CASE
        WHEN incentivised THEN said('CVM has it as incentivised (Lei 12.431)')
        ELSE said('CVM has {}', rate_text)
    END AS message
FROM compared
WHERE rate_differs OR incentivised
UNION ALL
SELECT
    segment, 'misdated', code, reference_year, parameter, real_yield, NULL,
    CASE WHEN year(other_day) > reference_year THEN shift_without ELSE 0 END, cell,
    said('listed as issued on {}, but the register''s other dates or CVM point to {}', issue_date, other_day)
FROM dated
