"""The recipes of a revised rule in plain pandas, on top of the reference for the rule in force."""

from functools import cache

import pandas as pd

from tests.support import reference

YEARS = range(2021, 2026)  # the reference years of the rate of 2026
WEEKDAYS = {
    "monday": ["MON"],
    "tuesday": ["TUE"],
    "wednesday": ["WED"],
    "thursday": ["THU"],
    "friday": ["FRI"],
    "all": ["MON", "TUE", "WED", "THU", "FRI"],
}


def central(values, statistic):
    if statistic == "trimmed":
        first, third = values.quantile([0.25, 0.75])
        return values[
            values.between(first - 1.5 * (third - first), third + 1.5 * (third - first))
        ].mean()
    return values.agg(statistic)


@cache
def series(mirror):
    book, closes = reference.workbook(mirror), reference.adjusted_closes(mirror)
    quotes = pd.read_csv(mirror / "tesouro/precotaxatesourodireto.csv", sep=";", decimal=",")
    quotes = quotes[quotes["Tipo Titulo"] == "Tesouro IPCA+ com Juros Semestrais"].assign(
        day=lambda rows: pd.to_datetime(rows["Data Base"], format="%d/%m/%Y"),
        maturity=lambda rows: pd.to_datetime(rows["Data Vencimento"], format="%d/%m/%Y"),
        mid=lambda rows: (rows["Taxa Compra Manha"] + rows["Taxa Venda Manha"]) / 200,
    )
    costs = book["custo de emissao"].loc[6:].dropna(subset="P")
    of_transmission = costs[costs.isin(["T", "GT"]).any(axis=1)]
    bonds = quotes.pivot_table(index="day", columns="maturity", values="mid")
    sheet = book["ntn-b"]
    days = pd.to_datetime(sheet.loc[5:, "A"], format="mixed", dayfirst=True, errors="coerce")
    maturities = pd.to_datetime(sheet.loc[3, "B":], errors="coerce").ffill()
    listed = (
        sheet.loc[5:, "B":]
        .apply(pd.to_numeric, errors="coerce")
        .T.groupby(maturities)
        .mean()
        .T.set_axis(days)
    )
    return {
        "ntnb": reference.ntnb_daily(mirror, book),
        "bonds": pd.concat(
            [bonds, listed[days.notna().to_numpy() & ~listed.index.isin(bonds.index)]]
        ).sort_index(),
        "closes": closes,
        "premium": reference.monthly_premium(mirror, closes["^SP500TR"].dropna()),
        "leverage": pd.read_csv(mirror / "inputs/leverage.csv", parse_dates=["date"]),
        "yields": reference.listed_yields(book, "T"),
        "incentivised": reference.register_yields(mirror, "yes", book["debentures"]),
        "practice": reference.listed_costs(book),
        "literal": reference.listed_costs({"custo de emissao": of_transmission}),
    }


def reference_year(known, rules, year):
    days = slice(str(year - 9), str(year))
    statistic = rules.get("risk_free_statistic", "mean")
    risk_free = central(known["ntnb"][days], statistic)
    if rules.get("risk_free_reading") == "literal":
        bonds = known["bonds"][days].dropna(axis=1, how="all")
        risk_free = bonds.apply(lambda bond: central(bond.dropna(), statistic)).mean()
    betas = [
        reference.unlevered_beta(
            known["closes"].resample(f"W-{day}").last().pct_change(), known["leverage"], year
        )
        for day in WEEKDAYS[rules.get("beta_weekday", "friday")]
    ]
    premium = reference.market_premium(known["premium"], year)
    if span := rules.get("premium_years"):
        premium = known["premium"][str(year - span + 1) : str(year)].mean()
    samples = (
        ["yields", "incentivised"] if rules.get("counts_incentivised") == "yes" else ["yields"]
    )
    yields = pd.concat(known[name].loc[year - 9 : year] for name in samples)
    return {
        "risk_free": risk_free,
        "unlevered_beta": max(sum(betas) / len(betas), rules.get("beta_floor", 0)),
        "market_premium": premium,
        "debenture_yield": central(yields, rules.get("debenture_statistic", "mean")),
        "issuance_cost": known[rules.get("issuance_cost_reading", "practice")]
        .loc[year - 9 : year]
        .mean(),
    }


def rate_of_2026(mirror, rules):
    """Transmission's, after tax, with all five years from the series."""
    years = pd.DataFrame([reference_year(series(mirror), rules, year) for year in YEARS])
    extra, debt, share = (
        rules.get("extra_premium", 0),
        years["debenture_yield"] + years["issuance_cost"],
        0.5,
    )
    for _ in range(100):
        beta = years["unlevered_beta"] * (1 + (1 - reference.TAX) * share / (1 - share))
        equity = years["risk_free"] + beta * years["market_premium"] + extra
        share = 3 * (0.0307 + reference.wacc(equity, debt, share) / (1 - reference.TAX))
    from_means = years["risk_free"].mean() + beta.mean() * years["market_premium"].mean() + extra
    cost_of_equity = equity.mean() if rules.get("equity_reading") == "literal" else from_means
    return reference.wacc(
        cost_of_equity, debt.tail(rules.get("debt_averaged_years", 1)).mean(), share.iloc[-1]
    )
