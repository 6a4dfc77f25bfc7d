-- The year's debentures that SIGET might have put in transmission's sample, weighed as if it had.
SELECT
    method, application_year, 'unplaced_issuers' AS text, parameter,
    json_object('name', code, 'issuer', issuer) AS item,
    'series' AS kind, code AS member, issue_date AS date, coalesce(other_yield, value + guessed_error()) AS value,
    is_guess
FROM checked_figures
INNER JOIN debenture_coverage USING (method, reference_year)
INNER JOIN in_methods USING (method)
INNER JOIN other_yields ON told_by = 'in_use' AND issue_date BETWEEN greatest(window_start, list_end + 1) AND window_end
INNER JOIN unplaced_series USING (code)
WHERE is_last AND parameter = 'debenture_yield' AND segment = 'T' AND is_eligible
