/* table debenture_curves: §11c ii. How a curve was read for a DI debenture that is not in ANEEL's list, one row per method, debenture and curve.
curve: PRE or DIC.
curve_date: The curve's day: the last on or before the issue, at most a week old; for PRE at 100% of DI, half a year.
days_below: The nearest vertex at or below the term, in calendar days.
rate_below: Its rate, a fraction a year.
days_above: The nearest vertex at or above the term, in calendar days.
rate_above: Its rate, a fraction a year.
rate: The rate interpolated at the term, a fraction a year.
from_analyst: True where the curve is from the analyst's table, not B3's.
*/
WITH
-- "No momento da emissão": the last curve on or before the issue's day, if it is recent enough.
days AS (
    SELECT needs.method, code, needs.curve, term_days, date
    FROM curve_needs needs
    ASOF INNER JOIN (SELECT DISTINCT curve, date FROM curves) known ON needs.curve = known.curve AND issue_date >= date
    WHERE issue_date - date <= max_age
),
vertices AS (
    SELECT
        method, code, curve, date AS curve_date, term_days, from_analyst, snapshot_id,
        max(calendar_days) FILTER (calendar_days <= term_days) AS days_below,
        arg_max(rate, calendar_days) FILTER (calendar_days <= term_days) AS rate_below,
        min(calendar_days) FILTER (calendar_days >= term_days) AS days_above,
        arg_min(rate, calendar_days) FILTER (calendar_days >= term_days) AS rate_above
    FROM days
    INNER JOIN curves USING (date, curve)
    GROUP BY ALL
)
SELECT
    method, code, curve, curve_date, days_below, rate_below, days_above, rate_above,
    -- Linear in the calendar days to maturity, and flat past the curve's ends.
    interpolate(term_days, days_below, rate_below, days_above, rate_above) AS rate, from_analyst, snapshot_id
FROM vertices
ORDER BY method, code, curve
