-- A segment's acts before a year, each with the days on which it held: none, if a later one replaced it wholly. A
-- rectification of one of their years that has no recorded act is a row with no act.
WITH
signed AS (
    SELECT application_year, act, act_date, valid_from AS signed_from, wacc_after_tax, wacc_before_tax
    FROM acts
    WHERE segment = $segment AND application_year < $year
),
held AS (
    SELECT application_year, act, valid_from, valid_to, wacc_after_tax, wacc_before_tax
    FROM rates_in_force
    SEMI JOIN signed USING (application_year)
    WHERE segment = $segment AND valid_from IS NOT NULL
)
SELECT
    application_year, act, act_date, valid_from, valid_to,
    coalesce(signed.wacc_after_tax, held.wacc_after_tax) AS wacc_after_tax,
    coalesce(signed.wacc_before_tax, held.wacc_before_tax) AS wacc_before_tax
FROM signed
FULL JOIN held USING (application_year, act)
ORDER BY application_year, coalesce(valid_from, signed_from), valid_from NULLS FIRST, act
