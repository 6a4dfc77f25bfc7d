-- Every reason to doubt a debenture of the worksheet, in the shape of check_row.
SELECT DISTINCT * FROM every('review/february/doubts') SEMI JOIN year_series ON member = code ORDER BY member, text
