-- §8d ii and iii. Each firm's unlevered beta, and its weight. One row per reference year and firm.
WITH
market AS (
    SELECT scenario, method, reference_year, count(market_return)::INTEGER AS market_weeks
    FROM beta_weeks
    GROUP BY ALL
),
-- §8a. A firm counts with half of its assets in transmission and distribution, and the series of §8c.
screened AS (
    SELECT
        scenario, method, reference_year, ticker, weeks, market_weeks, levered_beta, leverage_figures, mean_leverage,
        us_tax_rate, td_share, last_week, beta_floor,
        CASE
            WHEN is_taken_out THEN 'taken_out'
            WHEN td_share < min_td_share THEN 'low_td_share'
            WHEN weeks IS NULL THEN 'no_prices'
            WHEN weeks / market_weeks < min_weeks_share THEN 'few_weeks'
            WHEN leverage_figures IS NULL THEN 'no_leverage'
            WHEN td_share IS NULL AND bool_or(td_share >= min_td_share) OVER sample THEN 'no_td_share'
            ELSE 'included'
        END AS reason_code,
        -- §8d iii. Firms weigh their asset share. Where no firm that counts has one, they weigh the same.
        CASE WHEN reason_code = 'included' THEN coalesce(td_share, 1) ELSE 0 END AS stake
    FROM beta_firms
    INNER JOIN reference_years USING (scenario, method, reference_year)
    INNER JOIN market USING (scenario, method, reference_year)
    LEFT JOIN levered_betas USING (scenario, method, reference_year, ticker)
    LEFT JOIN firm_leverage USING (scenario, method, reference_year, ticker)
    WINDOW sample AS (PARTITION BY scenario, method, reference_year)
)
SELECT
    scenario, method, reference_year, ticker, coalesce(weeks, 0) AS weeks, market_weeks, levered_beta,
    coalesce(leverage_figures, 0) AS leverage_figures, mean_leverage, us_tax_rate,
    -- §8d ii. levered_beta / (1 + (1 - us_tax_rate) x mean_leverage)
    unlever(levered_beta, mean_leverage, us_tax_rate) AS unlevered_beta, td_share,
    CASE WHEN stake > 0 THEN stake / sum(stake ORDER BY ticker) OVER (PARTITION BY scenario, method, reference_year)
        ELSE 0 END AS weight,
    reason_code = 'included' AS included, reason_code, last_week, beta_floor
FROM screened
