-- Each formula exists once, here. The macros are stored in the warehouse, so they use nothing that a
-- DuckDB 1.1 client lacks.

/* macro relever: §8d v. Levered beta at a debt share D/V and a tax rate, both fractions. */
CREATE MACRO relever(unlevered_beta, debt_share, tax_rate) AS
    unlevered_beta * (1 + (1 - tax_rate) * debt_share / (1 - debt_share));

/* macro unlever: §8d ii. Unlevered beta from a levered one, the ratio D/E and a tax rate (a fraction). */
CREATE MACRO unlever(levered_beta, debt_to_equity, tax_rate) AS
    levered_beta / (1 + (1 - tax_rate) * debt_to_equity);

/* macro capm: §6. Cost of equity, a fraction a year. country_risk may be NULL. */
CREATE MACRO capm(risk_free, beta, market_premium, country_risk) AS
    risk_free + beta * market_premium + coalesce(country_risk, 0);

/* macro debt_cost: §10. Cost of debt before tax, a fraction a year: from debentures, or, where those are NULL, from the credit spread. */
CREATE MACRO debt_cost(debenture_yield, issuance_cost, risk_free, credit_spread, country_risk) AS
    coalesce(debenture_yield + issuance_cost, risk_free + credit_spread + country_risk);

/* macro after_tax: A rate net of tax. All are fractions. */
CREATE MACRO after_tax(rate, tax_rate) AS rate * (1 - tax_rate);

/* macro before_tax: §22. An after-tax rate grossed up. All are fractions. */
CREATE MACRO before_tax(rate, tax_rate) AS rate / (1 - tax_rate);

/* macro wacc: §19. Weighted average cost of capital after tax. All are fractions. */
CREATE MACRO wacc(cost_of_equity, cost_of_debt, debt_share, tax_rate) AS
    (1 - debt_share) * cost_of_equity + debt_share * after_tax(cost_of_debt, tax_rate);

/* macro deflate: A nominal rate in real terms; unchanged where inflation is NULL. All are fractions. */
CREATE MACRO deflate(rate, inflation) AS coalesce((1 + rate) / (1 + inflation) - 1, rate);

/* macro headline_rate: The rate that a method sets, a fraction a year: the real WACC after tax, or the cost of equity where there is no debt. Pass NULL for what a method lacks. */
CREATE MACRO headline_rate(
    risk_free, beta, market_premium, country_risk, debenture_yield, issuance_cost, credit_spread,
    debt_share, tax_rate, inflation
) AS
    coalesce(
        deflate(
            wacc(
                capm(risk_free, beta, market_premium, country_risk),
                debt_cost(debenture_yield, issuance_cost, risk_free, credit_spread, country_risk),
                debt_share, tax_rate),
            inflation),
        capm(risk_free, beta, market_premium, country_risk));

-- With the beta relevered at the share w, the pre-tax WACC is linear in w:
--   (rf + bu x mp) / (1 - T)  +  w x (kd - (rf + T x bu x mp) / (1 - T))
-- so w = k x (depreciation + pre-tax WACC) needs no iteration.
/* macro solve_debt_share: §14-16. The debt share D/V, a fraction, at which net debt is debt_to_ebitda times (depreciation + pre-tax WACC), with the beta relevered at that same share. */
CREATE MACRO solve_debt_share(
    risk_free, unlevered_beta, market_premium, cost_of_debt, tax_rate, depreciation_rate, debt_to_ebitda
) AS
    debt_to_ebitda * (depreciation_rate + before_tax(risk_free + unlevered_beta * market_premium, tax_rate))
    / (1 - debt_to_ebitda
        * (cost_of_debt - before_tax(risk_free + tax_rate * unlevered_beta * market_premium, tax_rate)));

/* macro aneel_real_yield: §11c. Real yield of a DI debenture as ANEEL converts it, a fraction a year: (1 + pre x index_share + spread) over the implied inflation (1 + pre) / (1 + dic), less 1. For plain DI, pre may be NULL. */
CREATE MACRO aneel_real_yield(index_share, spread, pre, dic) AS
    CASE WHEN index_share = 1 AND spread = 0 THEN dic
    ELSE (1 + pre * index_share + spread) / ((1 + pre) / (1 + dic)) - 1
    END;

/* macro di_real_yield: Real yield of a DI debenture by the market's convention (daily compounding, and the spread as a factor), which ANEEL does not follow. A fraction a year, from its share of DI (1 is 100%), its spread, and the PRE and DIC rates at its term. At 100% of DI, pre may be NULL. */
CREATE MACRO di_real_yield(index_share, spread, pre, dic) AS
    CASE WHEN index_share = 1 THEN (1 + spread) * (1 + dic) - 1
    ELSE pow(1 + (pow(1 + pre, 1.0 / 252) - 1) * index_share, 252) * (1 + spread)
        / ((1 + pre) / (1 + dic)) - 1
    END;

/* macro interpolate: The rate at a term, linear between two vertices and flat where one is NULL. Terms are calendar days. */
CREATE MACRO interpolate(term, days_below, rate_below, days_above, rate_above) AS
    CASE WHEN days_above > days_below
        THEN rate_below + (rate_above - rate_below) * (term - days_below) / (days_above - days_below)
        ELSE coalesce(rate_below, rate_above)
    END;

/* macro annuity: The equal yearly payment that repays a present amount over a term in years, at a yearly rate (a fraction). */
CREATE MACRO annuity(present, rate, term_years) AS
    CASE WHEN rate = 0 THEN present / term_years
    ELSE present * rate / (1 - pow(1 + rate, -term_years))
    END;

/* macro aneel_yearly_cost: §12c. The yearly cost of an issue as ANEEL computes it, a fraction a year: its cost over the net proceeds, as an annuity at its real yield over years of 365 days. cost_share is cost over amount. */
CREATE MACRO aneel_yearly_cost(cost_share, real_yield, term_days) AS
    annuity(cost_share / (1 - cost_share), real_yield, term_days / 365);

/* macro premium_months: The number of months from December of first_year to December of last_year. */
CREATE MACRO premium_months(first_year, last_year) AS 12 * (last_year - first_year) + 1;

/* macro anchored_mean: A mean known over anchor_months, after adding months (negative to remove them) whose values total added_sum. */
CREATE MACRO anchored_mean(anchor, anchor_months, added_sum, added_months) AS
    (anchor * anchor_months + added_sum) / (anchor_months + added_months);
