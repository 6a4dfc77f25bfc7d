-- A series whose terms in use are not those of the register under them: the analyst's terms against the register, or
-- the newest export against the one before it. It is corrected to those other terms.
WITH
others AS (
    SELECT code, other.rank, own.from_analyst AS is_typed, other AS terms
    FROM debenture_versions own
    INNER JOIN debenture_versions other USING (code)
    WHERE own.rank = 1 AND other.rank > 1 AND (own.from_analyst AND other.rank = 2 OR other.corrects)
        AND (
            own."index" IS DISTINCT FROM other."index" OR own.incentivised IS DISTINCT FROM other.incentivised
            OR own.issue_date <> other.issue_date OR coalesce(abs(own.spread - other.spread) > 1e-7, own.spread IS NULL)
            OR abs(own.index_share - other.index_share) > 1e-7)
        -- A blank that has been filled contradicts nothing.
        AND other.spread IS NOT NULL AND other.incentivised IS NOT NULL AND other."index" IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY code ORDER BY other.rank, other.cnpj) = 1
),
priced AS (
    SELECT code, rank, other_yield, is_eligible, is_guess FROM other_yields WHERE told_by = 'register'
)
SELECT
    method, application_year, CASE WHEN is_typed THEN 'typed_against_register' ELSE 'register_changed' END AS text,
    'debenture_yield' AS parameter,
    json_object(
        'code', code, 'spread', series.spread, 'other', terms.spread, 'index', terms."index",
        'incentivised', series.incentivised, 'other_incentivised', terms.incentivised, 'file',
        terms.snapshot_id) AS item,
    'series' AS kind, code AS member, terms.issue_date AS date,
    CASE
        WHEN reason_code IN ('decided_out', 'not_transmission') THEN NULL
        WHEN is_eligible OR included AND issuer_reason_code = 'by_decision' THEN coalesce(other_yield, usual_yield)
    END AS value,
    is_guess
FROM own_series series
INNER JOIN others USING (code)
LEFT JOIN priced USING (code, rank)
-- A decision settles whether a series is in, but not its rate.
WHERE sheet_row IS NULL AND CASE issuer_reason_code
    WHEN 'by_decision' THEN included AND NOT terms.incentivised
    ELSE reason_code NOT IN ('not_in_list', 'bad_terms')
END
