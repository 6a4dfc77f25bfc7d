-- §8, on each scenario's firms, weeks and quarters. The slopes are fitted again only where weeks change.
WITH
years AS (
    SELECT * FROM scenario_years WHERE parameter = 'unlevered_beta'
),
weeks AS (
    SELECT years.scenario, beta_weeks.* EXCLUDE (scenario)
    FROM years
    INNER JOIN beta_weeks USING (method, reference_year)
    WHERE week_end <= beta_end
),
changed_weeks AS (
    SELECT * FROM weeks SEMI JOIN (SELECT * FROM scenario_changes WHERE kind IN ('week', 'cut')) USING (scenario)
),
-- A scenario that changes no week takes the real rate's slopes.
slopes AS (
    SELECT * FROM run('levered_betas', beta_weeks := changed_weeks, left_out := scenario_changes)
    UNION ALL BY NAME
    SELECT years.scenario, levered_betas.* EXCLUDE (scenario)
    FROM years
    ANTI JOIN changed_weeks USING (scenario)
    INNER JOIN levered_betas USING (method, reference_year)
),
without_shares AS (
    SELECT scenario FROM scenario_changes WHERE kind = 'no_shares'
),
-- The firms that the scenario keeps. Without the analyst's asset shares, they are the method's own list.
firms AS (
    SELECT * REPLACE (
        is_taken_out AND (scenario, ticker) NOT IN (
            SELECT (scenario, member) FROM scenario_changes WHERE kind = 'firm_back') AS is_taken_out)
    FROM run('beta_firms', reference_years := years)
    ANTI JOIN (SELECT scenario, member AS ticker FROM scenario_changes WHERE kind = 'firm') USING (scenario, ticker)
    ANTI JOIN without_shares USING (scenario)
    UNION ALL
    SELECT scenario, method, reference_year, ticker, NULL, is_taken_out
    FROM years
    SEMI JOIN without_shares USING (scenario)
    INNER JOIN in_firms USING (method)
    LEFT JOIN (SELECT * EXCLUDE (scenario) FROM beta_firms) USING (method, reference_year, ticker)
),
without_leverage AS (
    SELECT scenario FROM scenario_changes WHERE kind = 'no_leverage'
),
usual_years AS (
    SELECT * FROM years ANTI JOIN without_leverage USING (scenario)
),
years_on_filings AS (
    SELECT * FROM years SEMI JOIN without_leverage USING (scenario)
),
filed_leverage AS (
    SELECT * FROM sec_quarters WHERE rejected IS NULL
),
-- Each firm's leverage. Without the analyst's figures, it comes from the SEC's filings alone.
ratios AS (
    SELECT * FROM run('firm_leverage', reference_years := usual_years, left_out := scenario_changes)
    UNION ALL
    SELECT * FROM run('firm_leverage', reference_years := years_on_filings, leverage := filed_leverage,
        left_out := scenario_changes)
),
weighted AS (
    SELECT * FROM run(
        'firm_betas', reference_years := years, beta_weeks := weeks, levered_betas := slopes, beta_firms := firms,
        firm_leverage := ratios)
)
SELECT *, 'unlevered_beta' AS parameter FROM run('unlevered_beta', firm_betas := weighted)
