-- What every method shares: its years, its rules in force, and the tables that its models fill.

/* table methods: The methods, one row each.
family: rolling (a rate every year, on moving windows) or fixed (one determination).
title: What the method is for.
document: The governing text.
first_application_year: The first year with a rate; for a fixed method, the only one.
*/
CREATE TABLE methods AS
SELECT name AS method, family, title, document, first_application_year FROM in_methods ORDER BY ALL;

/* table method_rules: Each method's constants, one row per rule and the year from which it holds.
from_year: The first reference year in which the value holds; 0 for always.
value: The constant, in the unit beside it.
unit: fraction, beta, multiple, year, years, month or days.
*/
CREATE TABLE method_rules AS
SELECT method, parameter, from_year, value, unit, citation FROM in_rules ORDER BY ALL;

/* table published: The regulators' own figures, as cited data, one row per method, basis, year and parameter.
source: The document that prints the figure.
second_hand: True where it was read in a third party's transcription or summary.
*/
CREATE TABLE published AS
SELECT
    method, basis, year, parameter, value,
    document || CASE WHEN second_hand THEN ' (second-hand)' ELSE '' END AS source, second_hand
FROM (
    SELECT * FROM in_published
    UNION ALL
    SELECT s.method, basis, year, format('{}[{}]', s.parameter, firm), printed, document, second_hand
    FROM in_study s JOIN in_published USING (method, parameter) WHERE printed IS NOT NULL
)
ORDER BY ALL;

-- A what-if's value beats the analyst's. A fixed method has one year, so its two bases are one.
CREATE TEMP TABLE set_values AS
SELECT
    method, CASE family WHEN 'fixed' THEN 'reference' ELSE given.basis END AS basis, year, parameter,
    value, reason, snapshot_id
FROM (SELECT *, 0 AS rank FROM in_changes UNION ALL BY NAME SELECT *, 1 AS rank FROM overrides) given
JOIN methods USING (method)
QUALIFY row_number() OVER (
    PARTITION BY method, family = 'fixed' OR given.basis = 'reference', year, parameter
    ORDER BY rank, given.basis) = 1;

-- One row per application year and each reference year that it draws on.
CREATE TEMP TABLE application_years AS
WITH horizon AS (
    SELECT greatest(
        (SELECT through_year FROM in_scenario),
        (SELECT year(max(date)) FROM ntnb_quotes),
        (SELECT year(max(date)) FROM prices),
        (SELECT max(year - (basis = 'application')::INTEGER) FROM set_values),
        (SELECT max(year) - 1 FROM published)
    ) AS last_year
), applied AS (
    SELECT method, unnest(range(first_application_year, last_year + 2))::INTEGER AS application_year
    FROM methods, horizon WHERE family = 'rolling'
), spans AS (
    SELECT method, application_year, arg_max(value, from_year)::INTEGER AS averaged_years
    FROM applied JOIN in_rules USING (method)
    WHERE parameter = 'averaged_years' AND from_year < application_year
    GROUP BY ALL
)
SELECT *, year = application_year - 1 AS is_last
FROM (
    SELECT method, application_year, unnest(range(application_year - averaged_years, application_year))::INTEGER AS year
    FROM spans
)
UNION ALL
SELECT method, first_application_year, first_application_year, true FROM methods WHERE family = 'fixed';

CREATE TEMP TABLE rules_in_force AS
WITH stated AS (
    SELECT y.year, r.*
    FROM (SELECT DISTINCT method, year FROM application_years) y JOIN in_rules r USING (method)
    WHERE from_year <= year
    QUALIFY from_year = max(from_year) OVER (PARTITION BY method, year, parameter)
)
SELECT method, year, parameter, coalesce(o.value, stated.value) AS value, citation, adds_to
FROM stated LEFT JOIN (FROM set_values WHERE basis = 'reference') o USING (method, year, parameter);

-- The models append to these three. A measure is a candidate: a gap in its window disqualifies it.
CREATE TEMP TABLE measures (
    method VARCHAR, year INTEGER, parameter VARCHAR, value DOUBLE, window_start DATE, window_end DATE,
    observations INTEGER
);
CREATE TEMP TABLE holes (
    method VARCHAR, year INTEGER, parameter VARCHAR, series VARCHAR, kind VARCHAR, gap_start DATE,
    gap_end DATE, at_end BOOLEAN
);
CREATE TEMP TABLE daily_needs (
    method VARCHAR, year INTEGER, parameter VARCHAR, series VARCHAR, window_start DATE, window_end DATE
);
