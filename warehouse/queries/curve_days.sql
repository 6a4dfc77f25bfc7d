-- Each issue date that needs a curve, and the oldest day that would do.
-- The worksheet prices the series that are out too, so that deciding one in needs no other download.
SELECT issue_date, issue_date - max(usual_age) AS oldest
FROM (SELECT * FROM curve_needs UNION ALL SELECT * FROM choice_needs)
WHERE is_required AND list_contains($methods, method)
GROUP BY issue_date
ORDER BY issue_date DESC
