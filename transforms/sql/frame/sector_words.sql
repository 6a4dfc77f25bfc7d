-- The words that mark an electricity company's name: one row.
SELECT flatten(list(list_concat(sector_names, CASE segment WHEN 'T' THEN segment_names END))) AS words FROM in_methods
