/* table rates_in_force like official_rates: The rates in force, one row per segment and run of days with one rate. No day has two. A rate whose days we do not know has none.
segment: transmission (whose rate is also quota generation's), distribution, or generation for the rate of 2014.
valid_from: The first day in force.
valid_to: The last day in force.
period_is_assumed: True where nobody has confirmed the year's period.
*/
SELECT
    segment, application_year, valid_from, valid_to, period_is_assumed, wacc_after_tax, wacc_before_tax, source, seal,
    source LIKE '%(second-hand)' AND act IS NULL AS is_second_hand, act, method
FROM days_in_force
ORDER BY segment DESC, application_year, valid_from
