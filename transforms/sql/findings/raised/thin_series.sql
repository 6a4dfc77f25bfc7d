-- What the daily series lack that is no gap: a bond, a few days, or the index itself.
WITH
quoted AS (
    SELECT maturity, min(date) AS first_quote, max(date) AS last_quote FROM ntnb_quotes GROUP BY maturity
)
SELECT method, application_year, 'bonds_absent' AS text, parameter, json_object('day', maturity) AS item
FROM used_days
INNER JOIN in_bonds USING (method)
LEFT JOIN quoted USING (maturity)
WHERE parameter = 'risk_free' AND quoted_since < least(last_day, (SELECT max(date) FROM ntnb_daily))
    AND maturity > first_day + 90 AND NOT coalesce(first_quote <= last_day AND last_quote >= first_day, false)
UNION ALL BY NAME
SELECT
    method, application_year, 'short_gap' AS text, json_object('series', series) AS details,
    json_object('days', span(first_day, last_day)) AS item
FROM measures_in_use
INNER JOIN daily_gaps USING (method, reference_year, parameter)
WHERE weekdays <= 4
UNION ALL BY NAME
SELECT
    method, application_year, 'index_stand_in' AS text,
    json_object('days', count(DISTINCT date), 'first', min(date), 'last', max(date)) AS details
FROM measures_in_use
INNER JOIN reference_years USING (method, reference_year)
INNER JOIN (SELECT date FROM prices WHERE stand_in)
    ON date BETWEEN least(beta_start, premium_data_start) AND premium_data_end
WHERE parameter IN ('market_premium', 'unlevered_beta')
GROUP BY method, application_year
