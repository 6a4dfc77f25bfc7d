-- Macros that last only for the calculation.

CREATE MACRO weekdays_before(day) AS
    (day - DATE '1900-01-01') // 7 * 5 + least((day - DATE '1900-01-01') % 7, 5);
CREATE MACRO weekdays_in(first_day, last_day) AS
    weekdays_before(last_day + 1) - weekdays_before(first_day);
CREATE MACRO year_start(year) AS make_date(year::INTEGER, 1, 1);
CREATE MACRO year_end(year) AS make_date(year::INTEGER, 12, 31);
CREATE MACRO month_end(year, month) AS last_day(make_date(year::INTEGER, month::INTEGER, 1));
-- An application year's newest reference year is the year before it. `basis` says which of the two `year` is.
CREATE MACRO as_reference_year(basis, year) AS CASE basis WHEN 'application' THEN year - 1 ELSE year END;
CREATE MACRO as_application_year(basis, year) AS CASE basis WHEN 'reference' THEN year + 1 ELSE year END;
-- The `until` of a row that nothing has replaced.
CREATE MACRO forever() AS 9999;
-- The last reference year, up to last_year, whose window of so many years holds that year.
CREATE MACRO last_window(year, years, last_year) AS least(year + years::INTEGER - 1, last_year);
CREATE MACRO month_of(day) AS date_trunc('month', day)::DATE;
CREATE MACRO months_from(first_day, last_day) AS
    generate_series(month_of(first_day), last_day, INTERVAL 1 MONTH)::DATE[];
CREATE MACRO week_ending(day, iso_weekday) AS day + ((iso_weekday - isodow(day) + 7) % 7)::INTEGER;
CREATE MACRO weekdays_of(choice) AS
    [n FOR n IN [1, 2, 3, 4, 5] IF choice IN ('all', ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'][n])];
CREATE MACRO share_elapsed(first_day, last_day, today) AS
    greatest(0, least(1, (today - first_day + 1) / (last_day - first_day + 1)));

-- PRE cancels out of the real yield of plain DI.
CREATE MACRO pre_cancels(index_share, spread) AS index_share = 1 AND spread = 0;
-- §11a and §11c take IPCA and DI debentures that are not incentivised. A blank term does not rule one out.
CREATE MACRO has_eligible_terms(rate_index, incentivised) AS
    incentivised IS NOT true AND coalesce(rate_index IN ('IPCA', 'DI'), true);
CREATE MACRO is_undecided(incentivised, maturity_date) AS incentivised IS NULL OR maturity_date IS NULL;
-- An export corrects a series up to the end of the year after its issue. A later change is a renegotiation.
CREATE MACRO corrects_terms(vintage, issue_date) AS coalesce(year(vintage) <= year(issue_date) + 1, false);
CREATE MACRO cost_counts(is_transmission, reading) AS is_transmission OR reading = 'practice';
-- A series that is out of its sample only because a curve or one of its terms is missing. No seal settles it.
CREATE MACRO awaits_a_yield(reason_code) AS reason_code IN ('curve_missing', 'bad_terms');
-- The series of one issue may have the same terms. Their codes differ in the fifth character alone.
CREATE MACRO are_of_one_issue(code, other) AS code[:4] = other[:4] AND code[6:] = other[6:];
-- One source moves a maturity that falls on a holiday, and another does not.
CREATE MACRO is_same_maturity(day, other) AS abs(day - other) <= 5;
-- Where the right yield of a series cannot be known, we take it to be one percentage point away.
CREATE MACRO guessed_error() AS 0.01;
CREATE MACRO guessed_yield(usual_yield, mean_yield) AS
    coalesce(usual_yield + guessed_error() * sign(usual_yield - mean_yield), mean_yield + guessed_error());

-- A publisher may write a zero or a far date where it does not know. No debenture is older than 1965, and an
-- open-ended one is given the year 2099 or 9999.
CREATE MACRO placeholders_are_blank() AS true;
CREATE MACRO known_date(day) AS
    CASE WHEN year(day) BETWEEN 1965 AND 2098 OR NOT placeholders_are_blank() THEN day END;
CREATE MACRO known_cnpj(cnpj) AS CASE WHEN cnpj <> '00000000000000' OR NOT placeholders_are_blank() THEN cnpj END;

-- ANEEL's workbook covers a year only if that year's figures were read.
CREATE MACRO is_covered_year(basis, parameter) AS basis = 'reference';

CREATE MACRO may_fill_history(day, history_starts) AS true;
CREATE MACRO follows_new_tickers() AS true;
CREATE MACRO decided_years_need_the_list() AS true;

CREATE MACRO constants_carry_forward() AS true;
-- Brazil has one tax rate, so an override for either segment sets it for both.
CREATE MACRO is_one_for_both_segments(parameter) AS parameter = 'tax_rate';
CREATE MACRO practice_seals_count() AS false;
CREATE MACRO was_set_by_seal(holds_since, reference_year) AS coalesce(holds_since = reference_year, false);
-- Higher for the seal that wins: see ranked_decisions.
CREATE MACRO seal_precedence(kind, is_override, sealed_in) AS
    CASE WHEN kind = 'figure' AND NOT is_override THEN -sealed_in ELSE sealed_in END;
-- Documents round their figures to six places or more.
CREATE MACRO differ(one, other) AS (one IS NULL) <> (other IS NULL) OR coalesce(abs(one - other) > 1e-6, false);

CREATE MACRO has_word(name, words) AS list_bool_or([contains(name, word) FOR word IN words]);

-- A month is closed when it has its last weekday. Only Memorial Day and Good Friday can take that
-- day from the US markets.
CREATE MACRO closes_month(day) AS
    weekdays_in(day + 1, last_day(day)) <= CASE
        WHEN dayname(day) = 'Friday' AND month(day) = 5 THEN 1
        WHEN dayname(day) = 'Thursday' AND month(day) = 3 THEN 1
        ELSE 0
    END;

CREATE MACRO stands_out(value, previous, next, factor) AS
    coalesce(value > factor * greatest(previous, next) OR value < least(previous, next) / factor, false);
-- Apart by a factor, and by enough to matter as a ratio of debt to market cap.
CREATE MACRO is_far(value, other, factor) AS
    coalesce(abs(value - other) > 0.15 AND (value > factor * other OR other > factor * value), false);
-- `last_stated` is [the debt, the line] when the line was last stated. Without it the debt is 5% lower
-- or more, and by at least half of that line.
CREATE MACRO lacks_line(debt, is_stated, last_stated) AS
    coalesce(NOT is_stated AND last_stated[2] > 0.05 * last_stated[1]
        AND last_stated[1] - debt > greatest(0.05 * last_stated[1], last_stated[2] / 2), false);

-- The one reason to skip a quarter that is the fault of the prices, and not of SEC's filing.
CREATE MACRO no_traded_close() AS 'no traded close at the end of the quarter';

-- Which offer of a figure is taken, lowest first. `years` is a component that comes from its reference years.
CREATE MACRO precedence(offer) AS
    list_position(['override', 'given', 'computed', 'years', 'published', 'provisional', 'carried'], offer);
-- A derived figure is only as much ours as its inputs.
CREATE MACRO inherited(origins) AS
    CASE
        WHEN list_contains(origins, 'published') THEN 'published'
        WHEN list_has_any(origins, ['computed', 'override']) THEN 'computed'
        ELSE 'given'
    END;
CREATE MACRO derivation(citation, origin, provisional) AS
    concat_ws('; ', CASE WHEN provisional THEN 'PROVISIONAL' END, citation,
        CASE origin WHEN 'published' THEN 'derived from published figures' END);

-- Half a basis point. The dispatch prints hundredths of a percent, so this much of the rate can change a digit.
CREATE MACRO blocking_limit() AS 0.00005;
-- 3 bp. A single row that moves the rate by more is worth a look, even if nothing doubts it.
CREATE MACRO influence_limit() AS 0.0003;
CREATE MACRO larger(one, other) AS CASE WHEN abs(other) > abs(one) THEN other ELSE one END;
CREATE MACRO furthest_from(value, one, other) AS
    CASE WHEN abs(other - value) > abs(one - value) THEN other ELSE one END;
CREATE MACRO file_label(source, name, id) AS format('{}/{} ({})', source, name, id);
CREATE MACRO span(first, last) AS CASE WHEN first = last THEN [first] ELSE [first, last] END;
-- Seals store these two citations, so their wording stays: earlier seals are translated by it.
CREATE MACRO workbook_label(edition) AS concat('ANEEL''s workbook of ', edition);
CREATE MACRO seal_label(method, year, revision) AS format('Sealed publication {} {}@r{}', method, year, revision);
-- Half away from zero, on the decimal figure, as a spreadsheet rounds it.
CREATE MACRO as_printed(rate) AS round(rate::DECIMAL(18, 14), 4)::DOUBLE;
-- The code of a series that has no ticker: AUT/DEB/PRI/2025/013 is CVM-2025-13.
CREATE MACRO cvm_code(number) AS
    CASE WHEN number LIKE '%DEB/PRI/%'
        THEN regexp_replace(number, '^.*?(?:AUT/|(\w+)/)DEB/PRI/(\d+)/0*(\d+).*', 'CVM-\2-\1\3')
    END;

-- A text with its facts, which a command words in either language. Texts are joined with ||.
CREATE MACRO said(text, a := '', b := '', c := '') AS [{ 'text': text, 'facts': [a::VARCHAR, b::VARCHAR, c::VARCHAR] }];
CREATE MACRO as_said(facts) AS facts::STRUCT(text VARCHAR, facts VARCHAR[])[];
CREATE MACRO in_english(texts) AS
    array_to_string([format(each.text, each.facts[1], each.facts[2], each.facts[3]) FOR each IN texts], '');
CREATE MACRO in_percent(fraction) AS format('{:g}%', 100 * fraction);

-- §21a. The parameters of the cost of equity.
CREATE MACRO is_averaged(parameter) AS
    parameter IN ('risk_free', 'beta', 'market_premium', 'activity_premium', 'extra_premium');
-- The sum of the premiums that a method has, or NULL if it has none.
CREATE MACRO premiums(figure) AS
    list_sum([
        figure['country_risk'], figure['activity_premium'], figure['extra_premium'], figure['covariance']]);
-- §20-21. How many of the newest reference years a component is the mean of.
CREATE MACRO years_in_mean(parameter, averaged_years, debt_averaged_years) AS
    CASE
        WHEN is_averaged(parameter) THEN averaged_years
        WHEN parameter IN ('debenture_yield', 'issuance_cost') THEN debt_averaged_years
        ELSE 1
    END;

-- §7c and §11c. The median of a list, or its mean within Tukey's fences, which stand one and a half times the
-- interquartile range outside the quartiles. NULL for the plain mean, which needs no list.
CREATE MACRO fences(first, third) AS { 'low': first - 1.5 * (third - first), 'high': third + 1.5 * (third - first) };
CREATE MACRO quartile(figures, share) AS list_aggregate(figures, 'quantile_cont', share);
-- The list of one has the fences found once, and not again for each figure.
CREATE MACRO within_fences(figures) AS [
    [each FOR each IN figures IF each BETWEEN fence['low'] AND fence['high']]
    FOR fence IN [fences(quartile(figures, 0.25), quartile(figures, 0.75))]
][1];
CREATE MACRO robust_mean(statistic, figures) AS
    CASE statistic
        WHEN 'median' THEN list_median(figures)
        WHEN 'trimmed' THEN list_avg(within_fences(figures))
    END;
