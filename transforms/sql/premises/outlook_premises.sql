-- What each outlook assumes for the days to come, one row per start and parameter. `per_year` is how many
-- days or series a year of it counts for in a window; `rolls` is false where the window has no data to roll.
WITH
-- The tax rate is the one that the start's rate used, which an override for its application year may have set.
latest AS (
    SELECT
        start, method, parameter, coalesce(used_tax, value) AS value, origin, reference_year, observations,
        CASE WHEN provisional THEN window_end END AS open_until
    FROM outlook_starts
    INNER JOIN parameters USING (method)
    LEFT JOIN (SELECT method, application_year AS made_in, 'tax_rate' AS parameter, tax_rate AS used_tax FROM rates)
        USING (method, made_in, parameter)
    WHERE reference_year = made_in - 1
        -- Today's outlook also knows the beta and the premium of the year under way, so far.
        OR (is_today AND reference_year = made_in AND origin = 'computed'
            AND parameter IN ('unlevered_beta', 'market_premium'))
    QUALIFY reference_year = max(reference_year) OVER (PARTITION BY start, method, parameter)
),
-- The latest year of issues. One that needed none of the analyst's curves is preferred.
issue_years AS (
    SELECT
        start, method, issue_year, avg(real_yield) AS value, count(*) AS series,
        NOT coalesce(bool_or(proxy_curve), false) AS is_trusted
    FROM outlook_starts
    INNER JOIN sample_series USING (method)
    WHERE reason_code = 'included' AND issue_year BETWEEN first_issue_year AND made_in - 1
        AND made_in BETWEEN since AND until
    GROUP BY start, method, issue_year
    QUALIFY row_number() OVER (PARTITION BY start, method ORDER BY is_trusted DESC, issue_year DESC) = 1
),
-- New days and new debentures are assumed to be like the latest ones, and not like the whole window.
recent AS (
    SELECT
        start, method, 'risk_free' AS parameter, avg(rate) AS value, count(*) AS per_year,
        said('the NTN-B''s mean in the twelve months to {}', max(date)) AS basis
    FROM outlook_starts
    INNER JOIN ntnb_daily ON date BETWEEN quotes_until - 364 AND quotes_until
    GROUP BY start, method
    UNION ALL
    SELECT
        start, method, 'debenture_yield', value, series,
        said('{} new series a year, like those of {}', series, issue_year)
        || said(CASE WHEN is_trusted THEN '' ELSE ' (converted with the analyst''s curves)' END)
    FROM issue_years
    UNION ALL
    SELECT start, method, parameter, value, NULL, NULL FROM open_betas
)
SELECT
    start, method, parameter,
    coalesce(asked.value, CASE WHEN origin = 'computed' THEN recent.value END, latest.value) AS value,
    coalesce(per_year, observations / (made_in - first_issue_year), 1) AS per_year, origin = 'computed' AS rolls,
    asked.value IS NOT NULL AS is_asked, reference_year AS taken_from,
    CASE
        WHEN is_asked THEN said('set by you')
        WHEN open_until IS NOT NULL
            THEN said('as in the window of reference year {}, which is still open, up to {}',
                reference_year, open_until)
        WHEN origin = 'computed' AND basis IS NOT NULL THEN basis
        WHEN origin = 'computed' AND parameter = 'issuance_cost'
            THEN said('for new issues, as in reference year {}, while the known ones leave the window', reference_year)
        ELSE said('stays as in reference year {} ({})', reference_year, origin)
    END AS basis
FROM latest
INNER JOIN outlook_starts USING (start, method)
LEFT JOIN recent USING (start, method, parameter)
LEFT JOIN (SELECT *, true AS is_today FROM in_assumptions) asked USING (method, parameter, is_today)
WHERE parameter NOT IN ('beta', 'debt_share', 'activity_premium', 'us_tax_rate', 'premium_anchor')
