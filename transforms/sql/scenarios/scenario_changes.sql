-- What each scenario changes in the rates of its application year, one row per change. A scenario is
-- named by its purpose, its subject and that year, and `scenario` numbers it. By `kind`, a change:
--   value            sets the method's parameter in a reference year; NULL has a share or a beta solved again
--   component        sets it in the application year, as a whole
--   series, cost     gives the series `member` that value in the method's sample; NULL leaves it out
--   firm             leaves the ticker `member` out
--   firm_back        lets the ticker `member` count, though the analyst took it out
--   week, quarter    leaves out that ticker's return, or its leverage, of `date`
--   day, month       leaves out the NTN-B's day, or the premium's month, of `date`
--   no_shares        leaves out the analyst's asset shares, and no_leverage the analyst's leverage
--   cut              ends the parameter's data on `date`
--   ignore_override  takes the newest year's parameter from its rows, though an override replaces it
-- A value that `reopens_year` has that settled year's activity premium and capital structure solved again.
-- A scenario that `ignores_override` repeats another, without its overrides.
SELECT dense_rank() OVER (ORDER BY purpose, subject, application_year, ignores_override) AS scenario, *
FROM every('scenarios/asked')
