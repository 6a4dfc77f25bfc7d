-- One row per method, reference year and parameter.
SELECT * EXCLUDE (rank) FROM offered_inputs WHERE rank = 1
