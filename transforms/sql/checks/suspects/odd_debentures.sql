-- Series that are probably wrong, counted twice, undecided, or converted far beyond their curve.
WITH
counted AS (
    SELECT
        *, coalesce(times > most_spread_to_peers(), false) AS has_odd_spread,
        CASE WHEN has_odd_spread THEN coalesce(aneel_real_yield(1, usual_spread, pre, dic), usual_yield)
            ELSE usual_yield END AS expected
    FROM own_series
    LEFT JOIN spread_peers USING (method, application_year, code)
    WHERE included
),
-- ANEEL's own rows are held to their listed yields instead, in unsound_rows.sql.
judged AS (
    SELECT
        *,
        distance > furthest_from_usual_yield() AS is_far_out,
        CASE
            WHEN is_short_term(term_days) THEN abs(curve_gap) > widest_short_curve_gap()
            -- The long curve follows the NTN-B, so a wide gap between them makes a smaller distance suspect.
            ELSE distance > 0.02 AND abs(curve_gap) > widest_curve_gap()
        END AS has_odd_curve,
        -- A company does not borrow for years far below the Treasury, nor at all below the banks.
        "index" = 'IPCA' AND term_days > 1000 AND real_yield < ntnb - furthest_below_treasury()
            AS is_below_treasury,
        "index" = 'DI' AND index_share <= 1 AND spread < 0 AS is_below_banks
    FROM counted
    WHERE sheet_row IS NULL
),
odd AS (
    SELECT
        method, application_year, 'odd_debentures' AS text, code, date, expected AS value,
        json_object('code', code, 'yield', real_yield, 'expected', expected) AS item
    FROM judged
    WHERE is_far_out OR has_odd_spread OR has_odd_curve OR is_below_treasury OR is_below_banks
),
-- A series that the analyst typed, or that came after its year was sealed, may be a known one under another code.
twins AS (
    SELECT
        method, application_year, 'possible_twins' AS text, ours.code, ours.date, NULL AS value,
        json_object('code', ours.code, 'twin', min(theirs.code)) AS item
    FROM counted ours
    INNER JOIN used_series theirs USING (method, application_year, reference_year, issue_date, "index")
    WHERE NOT are_of_one_issue(ours.code, theirs.code)
        AND NOT differ(ours.spread, theirs.spread) AND NOT differ(ours.index_share, theirs.index_share)
        AND is_same_maturity(ours.maturity_date, theirs.maturity_date)
        AND coalesce(left(ours.cnpj, 8) = left(theirs.cnpj, 8), true)
        AND CASE
            WHEN theirs.sealed_in IS NOT NULL THEN theirs.included OR theirs.reason_code = 'decided_out'
            -- Of two typed series, only the second is doubted.
            WHEN theirs.from_analyst THEN ours.from_analyst AND theirs.included AND ours.code > theirs.code
            ELSE ours.from_analyst AND theirs.included
        END
    GROUP BY method, application_year, ours.code, ours.date
),
-- CVM, or else an earlier export, may have the rate that the register in use lacks.
second_yields AS (
    SELECT code, arg_min(other_yield, (told_by, rank)) AS second_yield
    FROM other_yields
    WHERE told_by IN ('cvm', 'register')
    GROUP BY code
),
-- An undecided series stays a doubt for as long as it is in the window, sealed or not.
undecided AS (
    SELECT
        method, application_year, 'unusable_terms' AS text, code, date,
        coalesce(real_yield, second_yield, guessed_yield(usual_yield, mean_yield)) AS value,
        json_object('name', code, 'yield', real_yield, 'incentivised', incentivised) AS item
    FROM used_series
    LEFT JOIN second_yields USING (code)
    WHERE reason_code = 'bad_terms' OR reason_code = 'curve_missing' AND sealed_in IS NOT NULL
    QUALIFY reference_year = max(reference_year) OVER (PARTITION BY method, application_year, code)
),
-- A live series with no issue date may be of the newest year.
undated AS (
    SELECT
        method, application_year, 'unusable_terms' AS text, code, year_end(reference_year) AS date,
        coalesce(real_yield, checked_figures.value + 2 * guessed_error()) AS value,
        json_object('name', code, 'yield', real_yield, 'incentivised', incentivised) AS item
    FROM checked_figures
    INNER JOIN priced_issues USING (method)
    INNER JOIN debenture_coverage USING (method, reference_year)
    WHERE is_last AND parameter = 'debenture_yield' AND NOT inside_list AND issue_year IS NULL
        AND (reason_code = 'included' OR awaits_a_yield(reason_code))
        AND coalesce(year(maturity_date) > reference_year, true)
),
-- The curve is taken as flat past its ends, which is doubtful for over a year and a third of the term.
beyond_curve AS (
    SELECT DISTINCT
        method, application_year, 'short_curves' AS text, code, date,
        real_yield - CASE WHEN real_yield < expected THEN -1 ELSE 1 END * greatest(guessed_error(), distance) AS value,
        json_object('code', code, 'day', curve_date, 'yield', real_yield) AS item
    FROM counted
    INNER JOIN debenture_curves USING (method, code)
    WHERE curve = 'DIC' AND (days_above IS NULL OR days_below IS NULL)
        AND abs(term_days - coalesce(days_below, days_above)) > greatest(365, term_days / 3)
),
found AS (
    SELECT * FROM odd
    UNION ALL SELECT * FROM twins
    UNION ALL SELECT * FROM undecided
    UNION ALL SELECT * FROM undated
    UNION ALL SELECT * FROM beyond_curve
)
SELECT * EXCLUDE (code), 'debenture_yield' AS parameter, 'series' AS kind, code AS member
FROM found
-- An odd yield is not reported where another check already explains it.
QUALIFY text <> 'odd_debentures' OR count(*) OVER (PARTITION BY method, application_year, code) = 1
