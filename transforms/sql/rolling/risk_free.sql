/* table ntnb_daily: The NTN-B yield, one row per trading day.
rate: Mean across the bonds of the mid of buy and sell, a real fraction a year.
bonds: How many bonds were quoted.
*/
CREATE TABLE ntnb_daily AS
SELECT date, avg((buy_rate + sell_rate) / 2) AS rate, count(*)::INTEGER AS bonds
FROM ntnb_quotes GROUP BY date ORDER BY date;

-- ANEEL averages the days. The text, read literally, averages each bond and then the bonds.
INSERT INTO measures
WITH by_day AS (
    SELECT method, year, avg(rate ORDER BY date) AS value, max(date) AS last_day, count(*) AS days
    FROM years JOIN ntnb_daily ON date BETWEEN risk_free_start AND year_end
    GROUP BY ALL
), by_bond AS (
    SELECT method, year, avg(rate ORDER BY maturity) AS value
    FROM (
        SELECT method, year, maturity, avg((buy_rate + sell_rate) / 2) AS rate
        FROM (FROM years WHERE (SELECT reading = 'literal' FROM in_scenario))
        JOIN ntnb_quotes ON date BETWEEN risk_free_start AND year_end
        GROUP BY ALL
    )
    GROUP BY ALL
)
SELECT method, year, 'risk_free', coalesce(by_bond.value, by_day.value), risk_free_start, last_day, days
FROM years JOIN by_day USING (method, year) LEFT JOIN by_bond USING (method, year);

INSERT INTO daily_needs SELECT method, year, 'risk_free', 'NTN-B', risk_free_start, year_end FROM years;

-- A download cut short loses scattered days, or scattered bonds within a day.
INSERT INTO holes
WITH lives AS (
    SELECT min(date) AS first_day, max(date) AS last_day FROM ntnb_quotes GROUP BY maturity
), thin_days AS (
    SELECT 'bond_missing' AS kind, date AS gap_start, date AS gap_end
    FROM ntnb_daily JOIN lives ON date BETWEEN first_day AND last_day
    GROUP BY date, bonds HAVING count(*) > bonds
), steps AS (
    SELECT date, weekdays_in(lag(date) OVER days + 1, date - 1) AS skipped_before
    FROM ntnb_daily WINDOW days AS (ORDER BY date)
), short_years AS (
    -- Holidays take 7 to 15 of a year's weekdays. A longer gap is named on its own, by its dates.
    SELECT 'short_year', year_start(year(date)), least(year_end(year(date)), max(date))
    FROM steps
    GROUP BY year(date) HAVING sum(skipped_before) FILTER (skipped_before <= 4) > 17
)
SELECT method, year, 'risk_free', 'NTN-B', kind, gap_start, gap_end, false
FROM years JOIN (FROM thin_days UNION ALL FROM short_years) ON gap_start BETWEEN risk_free_start AND year_end;
