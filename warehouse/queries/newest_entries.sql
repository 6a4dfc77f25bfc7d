-- One kind of entry by hand, each in the open year's rate, or else in the first that it reaches.
SELECT hand_entries.*
FROM hand_entries
INNER JOIN open_year open USING (method)
WHERE entry = $entry
QUALIFY row_number() OVER (
    PARTITION BY method, parameter, subject, value
    ORDER BY hand_entries.application_year <> open.application_year, hand_entries.application_year) = 1
ORDER BY method DESC, abs(effect) DESC, subject
