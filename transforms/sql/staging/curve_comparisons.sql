/* table curve_comparisons: The analyst's curves beside B3's and the workbook's, one row per point that both have.
curve: PRE or DIC.
calendar_days: The point's term, in calendar days.
official_rate: B3's or the workbook's rate, a fraction a year.
analyst_rate: The analyst's curve of that day or the week before, at that term, a fraction a year.
*/
WITH
points AS (
    SELECT
        issue_date AS date, unnest(['PRE', 'DIC']) AS curve, term_days AS calendar_days,
        unnest([pre, dic]) AS official_rate
    FROM workbook_debentures
    WHERE "index" = 'DI' AND dic IS NOT NULL
    UNION
    -- Debentures run from half a year to ten, and B3's shortest vertices swing with the month's inflation.
    SELECT date, curve, calendar_days, rate FROM curves WHERE NOT from_analyst AND calendar_days BETWEEN 180 AND 3660
),
-- The analyst's curve may be of that day or of any of the seven before it.
tried AS (
    SELECT *, date - unnest(range(8))::INTEGER AS curve_date FROM points WHERE official_rate IS NOT NULL
),
-- The nearest vertex on each side of the point's term, as [days, rate].
vertices AS (
    SELECT
        tried.date, tried.curve, tried.calendar_days, official_rate, curve_date,
        arg_max([own.calendar_days, rate], own.calendar_days)
            FILTER (own.calendar_days <= tried.calendar_days) AS below,
        arg_min([own.calendar_days, rate], own.calendar_days) FILTER (own.calendar_days >= tried.calendar_days) AS above
    FROM tried
    INNER JOIN landed_curves own ON own.date = curve_date AND own.curve = tried.curve
    GROUP BY ALL
)
SELECT
    date, curve, calendar_days, official_rate,
    interpolate(calendar_days, below[1], below[2], above[1], above[2]) AS analyst_rate
FROM vertices
QUALIFY curve_date = max(curve_date) OVER (PARTITION BY date, curve)
ORDER BY ALL
