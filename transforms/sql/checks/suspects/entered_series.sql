-- Each series that the analyst decided or typed, corrected to what it would be without that entry.
WITH
undecided_standing AS (
    SELECT DISTINCT
        method, code, in_segment,
        in_segment AND (incentivised OR NOT left_off_list) AND NOT left_off_register AS is_candidate
    FROM issues
),
decided AS (
    SELECT
        series.*, sample_decisions.reason AS why,
        series.incentivised AND NOT counts_incentivised AS is_barred,
        CASE WHEN is_candidate AND NOT is_barred THEN real_yield END AS otherwise,
        -- ANEEL's list settles the years that it covers, but never a rate's newest year.
        issue_year <= last_listed_year AND issue_year < reference_year AND is_last
        AND (method, code) NOT IN (SELECT (method, code) FROM sealed_codes WHERE first_seen <= reference_year)
        AND included <> (otherwise IS NOT NULL) AS changes_list
    FROM own_series series
    INNER JOIN sample_decisions USING (code)
    INNER JOIN undecided_standing USING (method, code)
    INNER JOIN reference_years USING (method, reference_year)
    LEFT JOIN listed_years USING (method)
    WHERE included OR in_segment
),
-- A decision that keeps out a series which no sample would have taken only confirms that.
confirmed_out AS (
    SELECT DISTINCT
        method, application_year, code, issue_date AS date, false AS included, sample_decisions.reason AS why
    FROM checked_figures
    INNER JOIN debenture_coverage USING (method, reference_year)
    CROSS JOIN sample_decisions
    INNER JOIN debentures USING (code)
    ANTI JOIN decided USING (application_year, code)
    WHERE is_last AND parameter = 'debenture_yield' AND sample_decisions.segment = 'none'
        AND issue_date BETWEEN greatest(window_start, sealed_end + 1) AND window_end
),
typed AS (
    SELECT
        series.*, own.note AS why, registered.code IS NULL AS is_only_typed,
        CASE
            WHEN registered.is_eligible OR issuer_reason_code = 'by_decision' THEN other_yield
        END AS otherwise
    FROM own_series series
    INNER JOIN (SELECT code, note FROM debentures WHERE from_analyst) own USING (code)
    LEFT JOIN other_yields registered ON (registered.code, told_by, rank) = (series.code, 'register', 2)
    WHERE series.from_analyst AND (included OR otherwise IS NOT NULL AND reason_code IN ('incentivised', 'other_index'))
),
entries AS (
    SELECT *, 'decision' AS text FROM decided
    UNION ALL BY NAME
    SELECT *, 'decision' AS text FROM confirmed_out
    UNION ALL BY NAME
    -- §11a leaves these out, whoever issued them.
    SELECT *, 'against_rule' AS text FROM decided WHERE included AND is_barred
    UNION ALL BY NAME
    SELECT *, 'corrects_list' AS text FROM decided WHERE changes_list
    UNION ALL BY NAME
    SELECT *, 'typed_series' AS text FROM typed
),
described AS (
    SELECT DISTINCT
        method, application_year, text, 'debenture_yield' AS parameter, code AS member, date, otherwise AS value,
        json_object(
            'name', code, 'value', CASE WHEN included THEN real_yield END, 'replaces', otherwise, 'reason', why
        ) AS item,
        -- A series of the segment that was decided out before it had a yield cannot be weighed.
        CASE WHEN coalesce(real_yield, otherwise) IS NOT NULL OR reason_code IS NULL THEN 'series' END AS kind,
        is_only_typed AND yearly_cost IS NOT NULL AS takes_its_cost
    FROM entries
)
SELECT * EXCLUDE (takes_its_cost) FROM described
UNION ALL BY NAME
-- Without its terms, a series' issuance cost would not count either.
SELECT * EXCLUDE (takes_its_cost) REPLACE ('cost' AS kind), 'issuance_cost' AS changes
FROM described
WHERE takes_its_cost
