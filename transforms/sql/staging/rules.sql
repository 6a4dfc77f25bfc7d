/* table rules: The revisions of the method, as the analyst recorded them. One row per rule, segment and first application year. method_rules has the years in which each holds.
rule: The rule's name.
value: Its new value, as it was typed.
first_application_year: The first rate that follows it.
citation: The act that decided it.
segment: transmission, distribution or both.
restates: True where that rate calculates its settled years again.
*/
SELECT rule, value, first_application_year, citation, segment, restates, snapshot_id FROM landed_rules ORDER BY ALL
