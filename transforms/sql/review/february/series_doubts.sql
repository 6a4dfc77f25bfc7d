-- Every reason to doubt a series, one row each, with its `text` in messages.toml.
SELECT DISTINCT * FROM every('review/february/doubts') SEMI JOIN year_series USING (code) ORDER BY code, text
