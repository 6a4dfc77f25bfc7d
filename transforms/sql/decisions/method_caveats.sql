-- Each method's caveat, which is NULL once every inferred step is confirmed.
SELECT
    method,
    CASE WHEN count(step) = 0 OR count(paragraph) < count(step) THEN min(caveat) END AS caveat
FROM in_methods
LEFT JOIN method_steps USING (method)
GROUP BY method
