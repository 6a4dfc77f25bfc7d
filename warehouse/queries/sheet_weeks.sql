-- Some tickers' weeks in a window, with the week before it.
SELECT *
FROM weekly_returns
WHERE week_end BETWEEN $first - 7 AND $last AND list_contains($tickers, ticker)
    AND $weekday IN ('all', lower(dayname(week_end)))
ORDER BY weekday, week_end
