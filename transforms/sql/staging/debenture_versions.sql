-- Each series as every register and the analyst's table has it. `rank` is 1 for the terms in use: the analyst's, or
-- else those of the newest export that still corrects the series, or else those of the oldest, which is the closest
-- to its issue. Of two exports of one day, the one last given by hand is a correction. CVM supplies the series that
-- nothing else has.
WITH
plain_di_at_cvm AS (
    SELECT code FROM cvm_series WHERE index_share = 1 AND spread = 0
),
registered AS (
    SELECT
        *,
        -- The register writes 0, or nothing, for 100% of DI.
        "index" = 'DI' AND coalesce(index_share, 0) IN (0, 1) AS is_whole_di,
        -- It also writes a spread of 0 where it does not know the spread, so that needs a second source.
        is_whole_di AND spread = 0 AND code NOT IN (SELECT code FROM plain_di_at_cvm) AS has_doubtful_zero,
        maturity_date <= issue_date AS ends_before_it_begins
    FROM landed_register
),
published_terms AS (
    SELECT * EXCLUDE (ended, is_whole_di, has_doubtful_zero, ends_before_it_begins) REPLACE (
        CASE WHEN has_doubtful_zero AND placeholders_are_blank() THEN NULL ELSE spread END AS spread,
        CASE WHEN ends_before_it_begins AND placeholders_are_blank() THEN NULL ELSE known_date(maturity_date) END
            AS maturity_date,
        known_date(issue_date) AS issue_date, known_date(registered_on) AS registered_on,
        known_date(accrues_from) AS accrues_from, known_cnpj(cnpj) AS cnpj)
    FROM registered
    UNION ALL BY NAME
    SELECT * REPLACE (coalesce(issue_date, filed_on) AS issue_date), filed_on AS registered_on
    FROM cvm_series
    WHERE NOT has_ticker
),
candidates AS (
    SELECT *, false AS from_analyst FROM published_terms
    UNION ALL BY NAME
    SELECT typed.* REPLACE (coalesce(ticker, code) AS code, coalesce(spread, 0) AS spread), true AS from_analyst
    FROM landed_debentures typed
    LEFT JOIN tickers ON code = alias
),
dated AS (
    SELECT
        candidates.*, vintage, added_at, recency,
        corrects_terms(vintage, max(issue_date) OVER (PARTITION BY code)) AS corrects
    FROM candidates
    INNER JOIN files_debentures ON id = snapshot_id
)
SELECT
    code, issuer, cnpj, issue_date, maturity_date, "index",
    CASE WHEN "index" = 'DI' THEN coalesce(nullif(index_share, 0), 1) END AS index_share,
    spread, incentivised, real_yield AS stated_real_yield, from_analyst, note, snapshot_id, corrects,
    -- The analyst's row has none of these, nor has a file that an earlier release landed.
    arg_max(amount, recency) OVER series AS amount, arg_max(cvm_number, recency) OVER series AS cvm_number,
    arg_max(registered_on, recency) OVER series AS registered_on,
    arg_max(accrues_from, recency) OVER series AS accrues_from, has_ticker IS false AS from_cvm,
    arg_max(void_reason, recency) OVER series AS void_reason, private_note,
    dense_rank() OVER (
        PARTITION BY code
        ORDER BY from_analyst DESC, CASE WHEN corrects THEN vintage END DESC NULLS LAST, vintage,
            added_at DESC NULLS LAST, CASE WHEN corrects THEN -recency ELSE recency END
    ) AS rank
FROM dated
WINDOW series AS (PARTITION BY code)
