-- How many debentures rest on the analyst's curves.
SELECT count(DISTINCT code) AS series
FROM debenture_curves
SEMI JOIN (SELECT * FROM curve_needs WHERE is_required) USING (method, code)
WHERE from_analyst
