-- The curves that the series to review would need.
SELECT * FROM run('curve_needs', issues := chosen_issues)
