-- §8, on each scenario's firms, weeks and quarters. The slopes are fitted again only where weeks change.
WITH years AS (
    SELECT * FROM scenario_years WHERE parameter = 'unlevered_beta'
), weeks AS (
    SELECT years.scenario, beta_weeks.* EXCLUDE (scenario)
    FROM years INNER JOIN beta_weeks USING (method, reference_year) WHERE week_end <= beta_end
), changed_weeks AS (
    SELECT * FROM weeks SEMI JOIN (SELECT * FROM scenario_changes WHERE kind IN ('week', 'cut')) USING (scenario)
), slopes AS (
    SELECT * FROM run('levered_betas', beta_weeks := changed_weeks, left_out := scenario_changes)
    UNION ALL BY NAME
    SELECT years.scenario, levered_betas.* EXCLUDE (scenario)
    FROM years ANTI JOIN changed_weeks USING (scenario) INNER JOIN levered_betas USING (method, reference_year)
), firms AS (
    SELECT * FROM run('beta_firms', reference_years := years)
    ANTI JOIN (SELECT scenario, member AS ticker FROM scenario_changes WHERE kind = 'firm') USING (scenario, ticker)
), weighted AS (
    SELECT * FROM run(
        'firm_betas', reference_years := years, beta_weeks := weeks, levered_betas := slopes, beta_firms := firms,
        left_out := scenario_changes)
)
SELECT *, 'unlevered_beta' AS parameter FROM run('unlevered_beta', firm_betas := weighted)
