CREATE TEMP MACRO named_like(words, issuer) AS
    len(list_filter(words, lambda word: contains(lower(strip_accents(issuer)), word))) > 0;

-- One row per method and series that could belong to a sample. Of co-issuers, a transmission
-- company's row is the one kept.
CREATE TEMP TABLE issues AS
WITH spans AS (
    SELECT method, min(debenture_start) AS first_day, max(curve_max_age_days) AS max_age FROM years GROUP BY method
), rulings AS (
    SELECT cnpj[:8] AS root, bool_or(transmission) AS ruling FROM issuers GROUP BY ALL
), classified AS (
    SELECT
        method, d.*, max_age, ruling,
        CASE
            WHEN ruling IS NOT NULL THEN 'by_issuers_table'
            WHEN holder IS NOT NULL THEN 'by_siget'
            WHEN named_like(transmission_names, issuer) AND NOT named_like(holding_names, issuer) THEN 'by_name'
            ELSE 'by_nothing'
        END AS issuer_basis,
        coalesce(ruling, issuer_basis <> 'by_nothing') AS transmission
    FROM debentures d
    JOIN spans ON issue_date >= first_day
    JOIN in_methods ON name = method
    LEFT JOIN rulings ON root = cnpj[:8]
    LEFT JOIN (SELECT DISTINCT cnpj[:8] AS holder FROM concession_holders) ON holder = cnpj[:8]
)
SELECT
    * EXCLUDE (ruling), maturity_date - issue_date AS term_days,
    stated_real_yield IS NULL AND CASE "index"
        WHEN 'IPCA' THEN coalesce(spread, 0) = 0
        ELSE spread IS NULL OR coalesce(term_days, 0) <= 0
    END AS lacks_terms
FROM classified
WHERE transmission OR from_analyst OR ruling IS NOT NULL
QUALIFY row_number() OVER (PARTITION BY method, code ORDER BY transmission DESC, cnpj, issuer) = 1;

-- At 100% of DI, PRE cancels out. An incentivised issue matters only for its issuance cost.
CREATE TEMP TABLE curve_needs AS
SELECT
    method, code, issue_date, term_days, max_age,
    unnest(CASE WHEN index_share = 1 THEN ['DIC'] ELSE ['DIC', 'PRE'] END) AS curve
FROM issues
WHERE transmission AND "index" = 'DI' AND stated_real_yield IS NULL AND NOT lacks_terms
    AND (NOT incentivised OR code IN (SELECT code FROM issuance_costs));

/* table debenture_curves: How a curve was read for a DI debenture, one row per method, series and curve.
curve: PRE or DIC.
curve_date: The curve's day: the last on or before the issue, at most a week old.
days_below: The nearest vertex at or below the term, in calendar days.
rate_below: Its rate, a fraction a year.
days_above: The nearest vertex at or above the term, in calendar days.
rate_above: Its rate, a fraction a year.
rate: The rate interpolated at the term, a fraction a year.
from_analyst: True where the curve is from the analyst's table, not B3's.
*/
CREATE TABLE debenture_curves AS
WITH tried AS (
    SELECT *, issue_date - unnest(range(max_age + 1))::INTEGER AS date FROM curve_needs
), vertices AS (
    SELECT
        method, code, curve, date AS curve_date, term_days, from_analyst, snapshot_id,
        max(calendar_days) FILTER (calendar_days <= term_days) AS days_below,
        arg_max(rate, calendar_days) FILTER (calendar_days <= term_days) AS rate_below,
        min(calendar_days) FILTER (calendar_days >= term_days) AS days_above,
        arg_min(rate, calendar_days) FILTER (calendar_days >= term_days) AS rate_above
    FROM tried JOIN curves USING (date, curve)
    GROUP BY ALL
)
SELECT
    method, code, curve, curve_date, days_below, rate_below, days_above, rate_above,
    interpolate(term_days, days_below, rate_below, days_above, rate_above) AS rate, from_analyst, snapshot_id
FROM vertices
QUALIFY curve_date = max(curve_date) OVER (PARTITION BY method, code, curve)
ORDER BY method, code, curve;

CREATE TEMP TABLE priced_issues AS
WITH read_curves AS (
    SELECT
        method, code, max(rate) FILTER (curve = 'PRE') AS pre, max(rate) FILTER (curve = 'DIC') AS dic,
        bool_or(from_analyst) AS proxy_curve
    FROM debenture_curves GROUP BY ALL
)
SELECT
    i.*, pre, dic, proxy_curve, amount, cost,
    coalesce(stated_real_yield, CASE
        WHEN lacks_terms THEN NULL
        WHEN "index" = 'IPCA' THEN spread
        WHEN "index" = 'DI' THEN di_real_yield(index_share, spread, pre, dic)
    END) AS real_yield,
    CASE
        WHEN list_contains(excluded, code) THEN 'excluded_by_request'
        WHEN NOT transmission THEN 'not_transmission'
        WHEN coalesce("index", '') NOT IN ('IPCA', 'DI') THEN 'other_index'
        WHEN incentivised THEN 'incentivised'
        WHEN lacks_terms OR incentivised IS NULL THEN 'bad_terms'
        WHEN real_yield IS NULL THEN 'curve_missing'
        ELSE 'included'
    END AS reason_code,
    cost IS NOT NULL AND reason_code IN ('included', 'incentivised', 'curve_missing')
        AND NOT lacks_terms AND coalesce(term_days > 0, false) AS has_cost,
    CASE WHEN has_cost THEN annuity(cost / amount, real_yield, term_days / 365.25) END AS yearly_cost
FROM issues i LEFT JOIN read_curves USING (method, code) LEFT JOIN issuance_costs USING (code)
CROSS JOIN in_scenario;

/* table debenture_sample: The debenture samples, one row per reference year and series issued in its window by a transmission company or named in an analyst's table, excluded ones too.
term_days: Calendar days from issue to maturity.
pre: DI x Pré at the term, a fraction a year; NULL where it is not needed.
dic: DI x IPCA at the term, a fraction a year; NULL where it is not needed.
proxy_curve: True where a curve is from the analyst's table, not B3's.
stated_real_yield: The analyst's own real yield at issue, a fraction a year.
real_yield: Real yield at issue, a fraction a year.
yearly_cost: cost / amount as an annuity over the term, a fraction a year. Not NULL means that it counts in issuance_cost.
included: True where the series counts in debenture_yield.
issuer_reason: What decided whether the issuer is a transmission company.
issuer_reason_code: The same, as a stable code.
from_analyst: True where the terms are from the analyst's debentures table.
*/
CREATE TABLE debenture_sample AS
SELECT
    method, year AS reference_year, i.code, issuer, cnpj, issue_date, maturity_date, term_days, "index",
    index_share, spread, incentivised, pre, dic, proxy_curve, stated_real_yield, real_yield, amount,
    cost, yearly_cost, reason_code = 'included' AS included, why.en AS reason, reason_code,
    basis.en AS issuer_reason, issuer_basis AS issuer_reason_code, from_analyst, snapshot_id
FROM years JOIN priced_issues i USING (method)
JOIN in_messages why ON why.code = reason_code
JOIN in_messages basis ON basis.code = issuer_basis
WHERE issue_date BETWEEN debenture_start AND year_end
ORDER BY method, year, i.code;

CREATE TEMP TABLE register_reach AS
SELECT max(vintage) AS last_day, max(vintage) FILTER (has_ended_issues) AS whole_until
FROM registers WHERE NOT is_excerpt;

INSERT INTO measures
SELECT
    method, year, parameter, avg(value ORDER BY code), any_value(debenture_start),
    any_value(least(year_end, last_day)), count(*)
FROM (
    SELECT method, reference_year AS year, code, 'debenture_yield' AS parameter, real_yield AS value
    FROM debenture_sample WHERE included
    UNION ALL
    SELECT method, reference_year, code, 'issuance_cost', yearly_cost
    FROM debenture_sample WHERE yearly_cost IS NOT NULL
) JOIN years USING (method, year), register_reach
GROUP BY method, year, parameter;

INSERT INTO holes
WITH wanted AS (
    SELECT *, 'debenture_yield' AS parameter FROM years
    UNION ALL
    SELECT *, 'issuance_cost' FROM years SEMI JOIN (FROM measures WHERE parameter = 'issuance_cost') USING (method, year)
), unconverted AS (
    SELECT method, n.issue_date, curve, unnest([
        CASE WHEN reason_code = 'curve_missing' THEN 'debenture_yield' END,
        CASE WHEN has_cost THEN 'issuance_cost' END
    ]) AS parameter
    FROM curve_needs n ANTI JOIN debenture_curves USING (method, code, curve) JOIN priced_issues USING (method, code)
)
SELECT method, year, parameter, 'SND', 'no_data', greatest(last_day + 1, debenture_start), year_end, last_day IS NOT NULL
FROM wanted, register_reach WHERE last_day IS NULL OR last_day < year_end
UNION ALL
SELECT method, year, parameter, curve, 'no_curve', issue_date, issue_date, false
FROM years JOIN unconverted USING (method)
WHERE parameter IS NOT NULL AND issue_date BETWEEN debenture_start AND year_end
UNION ALL
SELECT method, year, 'debenture_yield', 'SIGET', 'no_holders', debenture_start, year_end, false
FROM years WHERE NOT EXISTS (FROM concession_holders) AND NOT EXISTS (FROM issuers)
UNION ALL
SELECT method, year, 'debenture_yield', 'SND', 'no_issues', debenture_start, year_end, false
FROM years ANTI JOIN (FROM measures WHERE parameter = 'debenture_yield') USING (method, year), register_reach
WHERE last_day >= debenture_start;
