-- What people call each method that ANEEL has used. A view outlives the calculation, so it takes this in with `run`.
SELECT * FROM (
    VALUES ('generation-2020', 'transmission'), ('distribution-2020', 'distribution'),
        ('generation-2014', 'generation'), ('distribution-2011', 'distribution')
) names (method, segment)
