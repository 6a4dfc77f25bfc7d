-- The earlier determinations: one statistic of one series over fixed years, and the firm tables.

/* table historical_series: The series behind the earlier methods, one row per series and date.
series: treasury_yield (GS10), us_inflation (12-month CPI change), real_treasury_yield, stocks_minus_bonds (yearly) or embi (daily).
value: A fraction a year.
*/
CREATE TABLE historical_series AS
WITH yields AS (
    SELECT date, value FROM fred_series WHERE series = 'GS10'
), cpi AS (
    SELECT date, value FROM fred_series WHERE series = 'CPIAUCNS'
), inflation AS (
    SELECT cpi.date, cpi.value / earlier.value - 1 AS value
    FROM cpi JOIN cpi earlier ON earlier.date = (cpi.date - INTERVAL 12 MONTH)::DATE
)
SELECT 'treasury_yield' AS series, * FROM yields
UNION ALL SELECT 'us_inflation', * FROM inflation
UNION ALL SELECT 'real_treasury_yield', date, deflate(yields.value, inflation.value) FROM yields JOIN inflation USING (date)
UNION ALL SELECT 'stocks_minus_bonds', date, stock_return - bond_return FROM annual_returns
UNION ALL SELECT 'embi', date, spread FROM embi
ORDER BY series, date;

CREATE TEMP TABLE fixed_windows AS
SELECT
    method, first_application_year AS year, parameter, series, statistic,
    year_start(first_year) AS window_start, year_end(last_year) AS window_end
FROM in_windows JOIN methods USING (method);

INSERT INTO measures
WITH inside AS (
    SELECT w.*, date, value FROM fixed_windows w JOIN historical_series USING (series)
    WHERE date BETWEEN window_start AND window_end
), yearly AS (
    SELECT method, parameter, median(mean) AS median_of_means
    FROM (SELECT method, parameter, year(date), avg(value ORDER BY date) AS mean FROM inside GROUP BY ALL)
    GROUP BY ALL
)
SELECT
    method, year, parameter,
    CASE statistic
        WHEN 'mean' THEN avg(value ORDER BY date)
        WHEN 'median' THEN median(value)
        WHEN 'median_of_yearly_means' THEN any_value(median_of_means)
    END,
    window_start, window_end, count(*)
FROM inside JOIN yearly USING (method, parameter)
GROUP BY method, year, parameter, statistic, window_start, window_end;

INSERT INTO daily_needs
SELECT method, year, parameter, 'EMBI+', window_start, window_end FROM fixed_windows WHERE series = 'embi';

-- The raw series behind each derived one. Inflation reaches twelve months further back.
CREATE TEMP TABLE fixed_needs AS
SELECT method, year, parameter, raw_series, (window_start - to_months(lead_months))::DATE AS window_start, window_end
FROM fixed_windows JOIN (
    VALUES ('treasury_yield', 'GS10', 0), ('real_treasury_yield', 'GS10', 0),
        ('real_treasury_yield', 'CPIAUCNS', 12), ('us_inflation', 'CPIAUCNS', 12),
        ('stocks_minus_bonds', 'Damodaran', 0), ('embi', 'EMBI+', 0)
) behind(series, raw_series, lead_months) USING (series);

INSERT INTO holes
WITH months AS (
    SELECT *, unnest(months_from(window_start, window_end)) AS month FROM fixed_needs WHERE raw_series <> 'EMBI+'
), present AS (
    SELECT series AS raw_series, date AS month FROM fred_series WHERE series IN ('GS10', 'CPIAUCNS')
    UNION ALL
    SELECT 'Damodaran', unnest(months_from(year_start(year(date)), date)) FROM annual_returns
)
SELECT method, year, parameter, raw_series, 'no_data', month, last_day(month), false
FROM months ANTI JOIN present USING (raw_series, month);

/* table study_firms: The firm tables printed in an earlier study, one row per method, parameter and firm.
firm: The firm's name.
debt_share: Debt over total capital as printed, a fraction.
unlevered_beta: Unlevered here, from the printed beta and debt share.
rating: Moody's rating.
included: False only where a what-if excludes the firm.
*/
CREATE TABLE study_firms AS
SELECT
    s.method, s.parameter, firm, debt_share, levered_beta,
    unlever(levered_beta, debt_share / (1 - debt_share), tax.value) AS unlevered_beta, rating,
    NOT list_contains(excluded, upper(firm)) AS included
FROM in_study s LEFT JOIN rules_in_force tax ON tax.method = s.method AND tax.parameter = 'us_tax_rate', in_scenario
ORDER BY s.method, s.parameter, firm;

INSERT INTO measures
SELECT
    f.method, step.year, f.parameter,
    CASE f.parameter
        WHEN 'debt_share' THEN round(avg(f.debt_share ORDER BY firm) / step.value) / (1 / step.value)
        WHEN 'unlevered_beta' THEN avg(unlevered_beta ORDER BY firm)
        WHEN 'credit_spread' THEN arg_min_null(spread, rating_rank)
    END,
    NULL, NULL, count(*)
FROM study_firms f JOIN in_study USING (method, parameter, firm)
JOIN rules_in_force step ON step.method = f.method AND step.parameter = 'debt_share_step'
WHERE included
GROUP BY f.method, step.year, f.parameter, step.value;
