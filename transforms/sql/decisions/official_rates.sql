/* table official_rates: The rate in force, as it was printed: one row per method and application year that an act or a seal has fixed. Where it changed within the year, this is the last. Ours in rates is a recomputation from today's data.
wacc_after_tax: Real WACC after tax, a fraction rounded to hundredths of a percent.
wacc_before_tax: The same, before tax; NULL where no document at hand gives it.
source: The document or the seal that fixed it.
seal: The seal's SHA-256; NULL for a dispatch that this program did not make.
is_second_hand: True where the rate was read in a third party's transcription or report.
act: The act in the table acts that signed it; NULL where none is recorded.
valid_from: Its first day in force. rates_in_force has every day.
*/
SELECT method, application_year, wacc_after_tax, wacc_before_tax, source, seal, is_second_hand, act, valid_from
FROM rates_in_force
QUALIFY row_number() OVER (PARTITION BY method, application_year ORDER BY valid_from DESC) = 1
ORDER BY ALL
