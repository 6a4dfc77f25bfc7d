-- Each series that the analyst decided or typed, mended to what it would be without that entry.
WITH decided AS (
    SELECT
        series.*, sample_decisions.reason AS why,
        CASE WHEN in_segment AND NOT series.incentivised AND NOT is_left_off THEN real_yield END AS otherwise
    FROM own_series series INNER JOIN sample_decisions USING (code)
    INNER JOIN (SELECT DISTINCT method, code, in_segment, left_off_list OR left_off_register AS is_left_off FROM issues)
        USING (method, code)
    WHERE included OR in_segment
), typed AS (
    SELECT series.*, own.note AS why, yield_by(registered, pre, dic) AS otherwise
    FROM own_series series
    INNER JOIN (SELECT code, note FROM debentures WHERE from_analyst) own USING (code)
    LEFT JOIN debenture_versions registered ON registered.code = series.code AND registered.rank = 2
    WHERE series.from_analyst AND (included OR otherwise IS NOT NULL AND reason_code IN ('incentivised', 'other_index'))
), entries AS (
    SELECT *, 'decision' AS text FROM decided
    UNION ALL
    -- §11a leaves these out, whoever issued them.
    SELECT *, 'against_rule' FROM decided WHERE included AND incentivised
    UNION ALL
    SELECT *, 'typed_series' FROM typed
)
SELECT DISTINCT
    method, application_year, text, 'debenture_yield' AS parameter,
    json_object('name', code, 'value', CASE WHEN included THEN real_yield END, 'replaces', otherwise, 'reason',
        why) AS item,
    CASE WHEN real_yield IS NOT NULL OR otherwise IS NOT NULL THEN 'series' END AS kind, code AS member, date,
    otherwise AS value
FROM entries
