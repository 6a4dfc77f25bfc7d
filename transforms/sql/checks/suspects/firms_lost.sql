-- The firms of the sample that traded in the window and that the beta lacks, weighed as if they counted. We use what we
-- have of each, and the mean of its peers for the rest.
WITH
peers AS (
    SELECT
        method, application_year, reference_year, mean_beta, count(*) AS firms, sum(coalesce(td_share, 1)) AS stakes,
        avg(mean_leverage) AS usual_leverage, coalesce(stddev_samp(unlevered_beta), 0) AS scatter
    FROM used_firms
    WHERE included
    GROUP BY ALL
),
year_before AS (
    SELECT
        method, reference_year + 1 AS reference_year, coalesce(new_ticker, ticker) AS ticker,
        unlevered_beta AS last_beta
    FROM beta_sample
    LEFT JOIN new_tickers ON ticker = old_ticker AND since = reference_year + 1
    WHERE included
),
absent AS (
    SELECT
        peers.*, ticker, coalesce(td_share, stakes / firms) AS stake,
        -- A slope over less than a year says little.
        coalesce(
            CASE WHEN weeks >= 52 THEN unlever(levered_beta, coalesce(mean_leverage, usual_leverage), us_tax_rate) END,
            last_beta) AS own_beta,
        CASE
            -- The rule itself leaves out a firm that stopped trading. And where ANEEL has decided the year, a control
            -- compares the whole beta with its own.
            WHEN listed_until < beta_end OR reference_year <= last_decided_year THEN 'firms_left_out'
            WHEN own_beta IS NULL THEN 'firms_unknown'
            ELSE 'firms_lost'
        END AS text
    FROM used_firms
    INNER JOIN peers USING (method, application_year, reference_year)
    INNER JOIN in_methods USING (method)
    LEFT JOIN in_firms USING (method, ticker)
    LEFT JOIN year_before USING (method, reference_year, ticker)
    WHERE reason_code IN ('no_prices', 'few_weeks', 'no_leverage', 'no_td_share')
        AND coalesce(listed_until >= beta_start, true)
),
named AS (
    SELECT
        method, application_year, text,
        json_object('firms', list_sort(list(DISTINCT ticker)), 'years', list_sort(list(DISTINCT reference_year)))
            AS details
    FROM absent
    GROUP BY ALL
),
-- Firms of which we know nothing may stand on either side of the mean. Their errors partly cancel, so together they are
-- taken to be as far out as the mean of so many peers is in one case of twenty.
estimated AS (
    SELECT
        *,
        coalesce(own_beta, mean_beta + CASE text
            WHEN 'firms_unknown' THEN 2 * scatter / sqrt(count(*) OVER alike)
            ELSE 0
        END) AS beta
    FROM absent
    WINDOW alike AS (PARTITION BY method, application_year, reference_year, text)
)
SELECT
    method, application_year, text, 'unlevered_beta' AS parameter, details, 'value' AS kind, reference_year,
    (mean_beta * stakes + sum(beta * stake)) / (stakes + sum(stake)) AS value
FROM estimated
INNER JOIN named USING (method, application_year, text)
GROUP BY method, application_year, text, details, reference_year, mean_beta, stakes
