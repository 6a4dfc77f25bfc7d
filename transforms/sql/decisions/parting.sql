-- The application year from which the segments share no figure, because one of them alone is measured in another way,
-- or is restated.
SELECT coalesce(min(first_application_year), forever()) AS parted_in
FROM in_rules
WHERE is_for_one_segment AND (restates OR measure IS NOT NULL)
