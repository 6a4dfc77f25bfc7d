/* table hand_entries: All that the analyst set, decided or typed, with its effect. One row per method, application year and entry that its rate draws on.
entry: override, decision, firm_decision, typed_series, typed_cost, issuer_ruling, asset_shares, own_leverage or own_curves.
subject: The year that is overridden, the firm's ticker, the debenture's code or the issuer's CNPJ root. For asset shares, leverage and curves, the number of firms, quarters or debentures.
value: The value set, or the debenture's real yield or yearly cost; NULL for a debenture that is taken out.
replaces: What would stand there without the entry; NULL for nothing.
effect: The rate with the entry less the rate without, as in findings.
reason: The analyst's reason.
effect_this_year: The part of effect that shows in this year's rate.
batch: Numbers the entries that are weighed together: those of one kind, or the overrides that differ only in their year.
joint_effect: The effect of the whole batch.
joint_effect_this_year: The part of that which shows in this year's rate.
is_confirmation: True where the entry only confirms what would stand there anyway.
segment: For a ruling on an issuer: T, D or none.
*/
WITH
entries AS (
    SELECT *, json_merge_patch(coalesce(details, '{}'), coalesce(item, '{}')) AS facts
    FROM weighed
    WHERE text IN (
        'override', 'decision', 'typed_series', 'typed_cost', 'issuer_ruling', 'asset_shares', 'own_leverage',
        'own_curves', 'firm_decision')
)
SELECT
    method, application_year, text AS entry, parameter, coalesce(facts ->> 'name', facts ->> 'rows') AS subject,
    (facts ->> 'value')::DOUBLE AS value, (facts ->> 'replaces')::DOUBLE AS replaces, item_effect AS effect,
    facts ->> 'reason' AS reason, item_effect_now AS effect_this_year,
    dense_rank() OVER (PARTITION BY application_year ORDER BY text, parameter, details)::INTEGER AS batch,
    entries.effect AS joint_effect, effect_now AS joint_effect_this_year,
    -- A thousandth of a basis point is noise.
    coalesce(abs(item_effect) < 1e-7, false) AND item IS NOT NULL AND NOT differ(value, replaces) AS is_confirmation,
    facts ->> 'segment' AS segment
FROM entries
ORDER BY method, application_year, entry, parameter, subject
