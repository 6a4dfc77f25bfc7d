/* table recomputed_rates like rates: The rate with all five reference years taken from the series, and none settled. One row per method and application year.
status: computed (all five years are); from_published (some year borrows a published component); or provisional.
*/
SELECT * EXCLUDE (scenario) FROM results WHERE scenario = 'recomputed' ORDER BY method, application_year
