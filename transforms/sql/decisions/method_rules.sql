/* table method_rules: Each method's constants, one row per rule and the year from which it holds.
from_year: The first reference year in which the value holds; 0 for always.
value: The constant, in the unit beside it.
unit: fraction, beta, multiple, year, years, month, days or count.
*/
SELECT method, parameter, from_year, value, unit, citation FROM in_rules ORDER BY ALL
