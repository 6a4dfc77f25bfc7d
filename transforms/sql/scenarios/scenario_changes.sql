-- What each scenario changes in the rates of its application year, one row per change. A scenario is
-- named by its purpose, its subject and that year, and `scenario` numbers it. By `kind`, a change:
--   value            sets the method's parameter in a reference year; NULL has a share or a beta solved again
--   series, cost     gives the series `member` that value in the method's sample; NULL leaves it out
--   firm             leaves the ticker `member` out
--   week, quarter    leaves out that ticker's return, or its leverage, of `date`
--   day, month       leaves out the NTN-B's day, or the premium's month, of `date`
--   cut              ends the parameter's data on `date`
-- A scenario that `stands_alone` has only the values that it sets.
SELECT dense_rank() OVER (ORDER BY purpose, subject, application_year) AS scenario, * FROM every('scenarios/asked')
