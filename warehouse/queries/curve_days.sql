-- Each issue date that needs a curve, and the oldest day that would do.
SELECT issue_date, issue_date - max(usual_age) AS oldest FROM curve_needs WHERE is_required
GROUP BY issue_date ORDER BY issue_date DESC
