/* table official_rates: The rate in force, as it was printed: one row per method and application year that a dispatch or a seal has fixed. Ours in rates is a recomputation from today's data.
wacc_after_tax: Real WACC after tax, a fraction rounded to hundredths of a percent.
wacc_before_tax: The same, before tax; NULL where no document at hand gives it.
source: The document or the seal that fixed it.
seal: The seal's SHA-256; NULL for a dispatch that this program did not make.
is_second_hand: True where the rate was read in a third party's transcription or report.
*/
WITH
offers AS (
    SELECT *, 'printed' AS kind FROM in_dispatches
    UNION ALL BY NAME
    SELECT
        method, year AS application_year, max(value) FILTER (parameter = 'wacc_after_tax') AS wacc_after_tax,
        max(value) FILTER (parameter = 'wacc_before_tax') AS wacc_before_tax,
        max(source) FILTER (parameter = 'wacc_after_tax') AS source, 'published' AS kind
    FROM published
    ANTI JOIN (SELECT * FROM in_published WHERE may_be_superseded) USING (method, basis, year)
    WHERE basis = 'application'
    GROUP BY method, year
    UNION ALL BY NAME
    SELECT
        method, application_year, wacc_after_tax, wacc_before_tax,
        seal_label(method, application_year, revision) AS source, seal, 'seal' AS kind
    FROM publications
    SEMI JOIN seals_in_force USING (method, application_year)
    WHERE is_current
)
SELECT
    method, application_year, as_printed(wacc_after_tax) AS wacc_after_tax,
    as_printed(wacc_before_tax) AS wacc_before_tax,
    source, seal, source LIKE '%(second-hand)' AS is_second_hand
FROM offers
WHERE offers.wacc_after_tax IS NOT NULL
QUALIFY row_number() OVER (
    PARTITION BY method, application_year
    ORDER BY list_position(['seal', 'printed', 'published'], kind)) = 1
ORDER BY ALL
