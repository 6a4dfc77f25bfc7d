-- §8c. Quarterly net debt over market cap, averaged over the window. One row per reference year and firm.
SELECT
    scenario, method, reference_year, ticker, count(*)::INTEGER AS leverage_figures,
    avg(net_debt / market_cap ORDER BY date) AS mean_leverage
FROM reference_years
INNER JOIN leverage ON date BETWEEN beta_start AND beta_end
ANTI JOIN (SELECT scenario, member AS ticker, date FROM left_out WHERE kind = 'quarter') USING (scenario, ticker, date)
GROUP BY ALL
