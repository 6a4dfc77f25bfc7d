-- Each reference year, with the application years from which it is looked at: every rate that draws on it, the year
-- that comes right after it, and forever(), which sees every seal.
SELECT method, application_year, reference_year FROM application_years
UNION
SELECT method, reference_year + 1, reference_year FROM application_years
UNION
SELECT method, forever(), for_year FROM decisions WHERE kind = 'figure'
