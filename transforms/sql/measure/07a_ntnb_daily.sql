/* table ntnb_daily: §7a and §7c. The NTN-B yield, one row per trading day.
rate: Mean across the bonds of the mid of buy and sell, a real fraction a year.
bonds: How many bonds were quoted.
*/
SELECT date, avg((buy_rate + sell_rate) / 2) AS rate, count(*)::INTEGER AS bonds
FROM ntnb_quotes
GROUP BY date
ORDER BY date
