-- The period of the year under review, and that of the year before, which it must follow without a gap.
SELECT periods_in_force.*, reason
FROM periods_in_force
LEFT JOIN periods ON year = application_year
WHERE application_year BETWEEN $year - 1 AND $year
ORDER BY application_year DESC
