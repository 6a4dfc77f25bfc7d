-- The raw series behind each window, one row each. Inflation reaches twelve months further back.
SELECT
    method, reference_year, parameter, raw_series AS series,
    (window_start - to_months(lead_months))::DATE AS window_start, window_end
FROM fixed_windows
INNER JOIN (
    VALUES ('treasury_yield', 'GS10', 0), ('real_treasury_yield', 'GS10', 0),
        ('real_treasury_yield', 'CPIAUCNS', 12), ('us_inflation', 'CPIAUCNS', 12),
        ('stocks_minus_bonds', 'Damodaran', 0), ('embi', 'EMBI+', 0)
) behind (series, raw_series, lead_months) USING (series)
