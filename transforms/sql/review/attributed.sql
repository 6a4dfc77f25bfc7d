-- The contributions for the pairs that a command asks about.
SELECT * FROM run('contributions', changes := in_pairs)
