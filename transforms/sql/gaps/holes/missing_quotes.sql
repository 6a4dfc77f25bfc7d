-- A download of NTN-B quotes that was cut short loses scattered days, or scattered bonds within a day.
WITH
-- The first and last quote of each bond.
lives AS (
    SELECT min(date) AS first_day, max(date) AS last_day FROM ntnb_quotes GROUP BY maturity
),
-- A day that only ANEEL's workbook has is taken as ANEEL took it.
from_workbook AS (
    SELECT date FROM ntnb_quotes SEMI JOIN workbook_edition USING (snapshot_id)
),
-- Half a quote is no hole in the download. It is weighed instead, in suspects/half_quotes.sql.
halves AS (
    SELECT date, count(*) AS half_quotes FROM tesouro_rows WHERE NOT is_whole GROUP BY date
),
-- The days that quote fewer bonds than were alive.
thin_days AS (
    SELECT 'bond_missing' AS kind, date AS gap_start, date AS gap_end
    FROM ntnb_daily
    ANTI JOIN from_workbook USING (date)
    LEFT JOIN halves USING (date)
    INNER JOIN lives ON date BETWEEN first_day AND last_day
    GROUP BY date, bonds, half_quotes
    HAVING count(*) > bonds + coalesce(half_quotes, 0)
),
steps AS (
    SELECT date, weekdays_in(previous + 1, date - 1) AS skipped_before
    FROM (SELECT date, lag(date) OVER (ORDER BY date) AS previous FROM ntnb_daily)
),
-- Holidays take 7 to 15 of a year's weekdays. A gap of over four weekdays is reported on its own.
short_years AS (
    SELECT 'short_year', year_start(year(date)), max(date)
    FROM steps
    GROUP BY year(date)
    HAVING sum(skipped_before) FILTER (skipped_before <= 4) > 17
)
SELECT method, reference_year, 'risk_free' AS parameter, 'NTN-B' AS series, kind, gap_start, gap_end
FROM reference_years
INNER JOIN (SELECT * FROM thin_days UNION ALL SELECT * FROM short_years)
    ON gap_start BETWEEN risk_free_start AND year_end
