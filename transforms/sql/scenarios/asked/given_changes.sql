-- What a command asks about: the other choice on a series, or a decision undone.
SELECT 'given' AS purpose, * FROM in_asked
