/* table method_rules: Each method's rules, one row per rule and the reference year from which it holds. They are the regulation's values, and the revisions in the analyst's table rules.
from_year: The first reference year in which the value holds; 0 for always.
value: The number, in the unit beside it; NULL where the rule is a word.
unit: fraction, beta, multiple, year, years, month, days or count.
choice: The word, such as median.
first_application_year: For a revision, the first rate that follows it; NULL for the regulation's own value.
restates: True where that rate calculates its settled years again. The tables of reference years, such as parameters and the samples, then follow the revision from from_year on.
*/
SELECT method, parameter, from_year, value, unit, citation, choice, first_application_year, restates
FROM in_rules
ORDER BY ALL
