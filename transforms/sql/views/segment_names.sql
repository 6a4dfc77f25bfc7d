-- What people call each method. A view outlives the calculation, so it takes this query in with `run`.
SELECT 'generation-2020' AS method, 'transmission' AS segment
UNION ALL
SELECT 'distribution-2020', 'distribution'
