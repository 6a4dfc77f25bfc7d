-- The sealed series, each for the reference years from `since` to `until`. The seal of application year A
-- is read from reference year A on, until a later seal corrects the row.
SELECT
    sealed_series.*, application_year AS since,
    coalesce(min(application_year) OVER (
        PARTITION BY method, code ORDER BY application_year RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING
    ) - 1, forever()) AS until
FROM sealed_series
SEMI JOIN seals_with_rows USING (method, application_year)
