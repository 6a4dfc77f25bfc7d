"""The rule in force in plain pandas, straight from a mirror's files.

It shares no code and no constant with the product, and it finds the capital structure by
iteration where the SQL uses the closed form. It does not derive leverage from SEC filings, and it
takes the debentures and their costs from ANEEL's workbook, or else from the registers.
"""

import json
import re
import sys
import unicodedata
from pathlib import Path

import numpy as np
import pandas as pd
from openpyxl.utils import get_column_letter

TAX = 0.34
AVERAGED = ["risk_free", "beta", "market_premium"]


def plain(text):
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower().strip()


def workbook(mirror):
    """Its sheets, with their columns by letter and their rows from 1."""
    (path,) = (mirror / "workbook").iterdir()
    sheets = pd.read_excel(path, sheet_name=None, header=None, engine="calamine")
    return {
        plain(name): sheet.rename(columns=lambda n: get_column_letter(n + 1), index=lambda n: n + 1)
        for name, sheet in sheets.items()
    }


def listed_yields(book, segment):
    rows = book["debentures"].loc[4:].query("B == @segment")
    share, spread, pre, dic = (pd.to_numeric(rows[c], errors="coerce") / 100 for c in "JLPQ")
    converted = (1 + pre * share + spread.fillna(0)) * (1 + dic) / (1 + pre) - 1
    return converted.where(rows["C"] == "DI", spread).set_axis(rows["F"].astype(int)).sort_index()


def listed_costs(book):
    rows = book["custo de emissao"].loc[6:].dropna(subset="P")
    issued, share, rate = pd.to_datetime(rows["I"]), rows["S"], rows["P"]
    years = (pd.to_datetime(rows["J"]) - issued).dt.days / 365
    yearly = share / (1 - share) * rate / (1 - (1 + rate) ** -years)
    return yearly.astype(float).set_axis(issued.dt.year).sort_index()


def settled_figures(book):
    sheet = book["wacc historico"].loc[:, "C":"O"]
    return (
        sheet.loc[[5, 6, 7]]
        .set_axis(AVERAGED)
        .set_axis(sheet.loc[3].astype(int), axis=1)
        .T.astype(float)
    )


def ntnb_daily(mirror, book):
    quotes = pd.read_csv(mirror / "tesouro/precotaxatesourodireto.csv", sep=";", decimal=",")
    quotes = quotes[quotes["Tipo Titulo"] == "Tesouro IPCA+ com Juros Semestrais"]
    mid = (quotes["Taxa Compra Manha"] + quotes["Taxa Venda Manha"]) / 200
    daily = mid.groupby(pd.to_datetime(quotes["Data Base"], format="%d/%m/%Y")).mean()
    yearly = mirror / "tesouro/NTN-B_2004.xls"
    sheets = pd.read_excel(yearly, sheet_name=None, header=1, engine="calamine")
    early = pd.concat(sheet.iloc[:, :3] for sheet in sheets.values()).dropna()
    early = early.iloc[:, 1:].mean(axis=1).groupby(pd.to_datetime(early["Dia"]).to_numpy()).mean()
    daily = pd.concat([early[early.index < daily.index.min()], daily])
    sheet = book["ntn-b"].loc[5:]
    days = pd.to_datetime(sheet["A"], format="mixed", dayfirst=True, errors="coerce")
    listed = sheet.loc[:, "B":].apply(pd.to_numeric, errors="coerce").mean(axis=1).set_axis(days)
    return daily.combine_first(listed[listed.index.notna()]).sort_index()


def adjusted_closes(mirror):
    closes = {}
    for path in sorted((mirror / "yahoo").glob("*.json")):
        chart = json.loads(path.read_text())["chart"]["result"][0]
        days = pd.to_datetime(chart["timestamp"], unit="s").normalize()
        levels = chart["indicators"]["adjclose"][0]["adjclose"]
        closes[chart["meta"]["symbol"]] = pd.Series(levels, days, dtype=float)
    return pd.DataFrame(closes)


def monthly_premium(mirror, index):
    yields = pd.read_csv(mirror / "fred/DGS10.csv", index_col=0, parse_dates=True)["DGS10"]
    return index.resample("ME").last().pct_change(12) - yields.resample("ME").last() / 100


def market_premium(monthly, year):
    total = 0.068831 * (12 * (2021 - 1928) + 1)
    total += monthly["2022" : str(year)].sum() - monthly[str(year + 1) : "2021"].sum()
    return total / (12 * (year - 1928) + 1)


def unlevered_beta(weekly, leverage, year):
    start, end = f"{year - 5}-10-01", f"{year}-09-30"
    weeks = weekly[start:end]
    market = weeks["^SP500TR"]
    ratios = leverage[leverage["date"].between(start, end)]
    betas = []
    for ticker, rows in ratios.groupby("ticker"):
        returns = weeks[ticker].dropna()
        if len(returns) >= 0.9 * len(weeks):
            slope = np.polyfit(market[returns.index], returns, 1)[0]
            us_tax = 0.393 if year <= 2017 else 0.256
            ratio = (rows["net_debt"] / rows["market_cap"]).mean()
            betas.append(slope / (1 + (1 - us_tax) * ratio))
    return np.mean(betas)


def first_number(text):
    found = re.match(r"[\d.,]+", text)
    return float(found.group().replace(",", ".")) if found else 0.0


def register(path):
    options = {"dtype": str, "keep_default_na": False}
    if path.suffix == ".tsv":
        options |= {"sep": "\t", "encoding": "latin1", "skiprows": 2, "quoting": 3}
    rows = pd.read_csv(path, **options).rename(columns=plain)
    rows = rows.loc[:, ~rows.columns.duplicated()].apply(lambda column: column.str.strip())
    new = rows["juros criterio novo - taxa"].map(first_number)
    old = rows["juros criterio antigo do snd"].map(first_number)
    return pd.DataFrame(
        {
            "code": rows["codigo do ativo"],
            "issuer": rows["empresa"],
            "cnpj": rows["cnpj"],
            "issue_date": pd.to_datetime(rows["data de emissao"], format="%d/%m/%Y"),
            "maturity_date": pd.to_datetime(
                rows["data de vencimento"], format="%d/%m/%Y", errors="coerce"
            ),
            "index": rows["indice"],
            "index_pct": rows["percentual multiplicador/rentabilidade"].map(first_number),
            "spread_pct": new.where(new != 0, old),
            "incentivised": rows["deb. incent. (lei 12.431)"].map({"S": "yes", "N": "no"}),
        }
    )


def curve_points(mirror):
    points = pd.read_csv(mirror / "inputs/curves.csv", parse_dates=["date"])
    for path in sorted((mirror / "b3").glob("*.txt")):
        rows = [
            (pd.Timestamp(line[11:19]), line[21:24], int(line[41:46]), int(line[51:66]) / 1e7)
            for line in path.read_text(encoding="latin1").splitlines()
            if line[21:26] in ("PRE  ", "DIC  ")
        ]
        official = pd.DataFrame(rows, columns=["date", "curve", "calendar_days", "rate_pct"])
        points = pd.concat([points[points["date"] != rows[0][0]], official])
    return points


def curve_rate(points, curve, issue, days=7):
    age = issue.issue_date - points["date"]
    recent = points[(points["curve"] == curve) & age.dt.days.between(0, days)]
    latest = recent[recent["date"] == recent["date"].max()].sort_values("calendar_days")
    term = (issue.maturity_date - issue.issue_date).days
    return np.interp(term, latest["calendar_days"], latest["rate_pct"]) / 100


def real_yield(points, issue):
    spread = issue.spread_pct / 100
    if issue["index"] == "IPCA":
        return spread
    share = (issue.index_pct or 100) / 100
    pre = (
        0.0
        if (share, spread) == (1, 0)
        else curve_rate(points, "PRE", issue, 183 if share == 1 else 7)
    )
    nominal = 1 + pre * share + spread
    return nominal / ((1 + pre) / (1 + curve_rate(points, "DIC", issue))) - 1


def register_yields(mirror, incentivised="no", listed=None):
    """`listed` is ANEEL's list, whose own series are left out, and whose issuers count."""
    analyst = pd.read_csv(
        mirror / "inputs/debentures.csv",
        dtype={"cnpj": str},
        parse_dates=["issue_date", "maturity_date"],
    )
    registers = [register(path) for path in sorted((mirror / "snd").iterdir())]
    issues = pd.concat([analyst, *registers]).drop_duplicates("code").reset_index(drop=True)
    holders = pd.read_csv(mirror / "aneel/siget-contrato-agente.csv", sep=";", dtype=str)
    names = issues["issuer"].map(plain)
    by_name = names.str.contains("transmissora|transmissao|interligacao eletrica|furnas centrais")
    by_cnpj = issues["cnpj"].str[:8].isin(holders["NumCNPJ"].str.zfill(14).str[:8])
    if listed is not None:
        known = issues[issues["code"].isin(listed.query("B == 'T'")["A"])]
        by_cnpj |= issues["cnpj"].str[:8].isin(known["cnpj"].str[:8])
        by_cnpj, by_name = (each & ~issues["code"].isin(listed["A"]) for each in (by_cnpj, by_name))
    issues = issues[
        (by_cnpj | (by_name & ~names.str.contains("participacoes")))
        & issues["index"].isin(["DI", "IPCA"])
        & (issues["incentivised"] == incentivised)
        & issues["issue_date"].between("2004-01-01", "2025-12-31")
    ]
    points = curve_points(mirror)
    yields = [real_yield(points, issue) for _, issue in issues.iterrows()]
    return pd.Series(yields, issues["issue_date"].dt.year).sort_index()


def wacc(equity, debt, share):
    return (1 - share) * equity + share * debt * (1 - TAX)


def measured(mirror, book):
    """Each reference year's inputs. `register_yield` is the debentures' with no workbook."""
    ntnb = ntnb_daily(mirror, book)
    closes = adjusted_closes(mirror)
    monthly = monthly_premium(mirror, closes["^SP500TR"].dropna())
    weekly = closes.resample("W-FRI").last().pct_change()
    leverage = pd.read_csv(mirror / "inputs/leverage.csv", parse_dates=["date"])
    by_issue_year = {
        "debenture_yield": listed_yields(book, "T"),
        "distribution_yield": listed_yields(book, "D"),
        "register_yield": register_yields(mirror),
        "issuance_cost": listed_costs(book),
    }
    rows = {
        year: {
            "risk_free": ntnb[str(year - 9) : str(year)].mean(),
            "market_premium": market_premium(monthly, year),
            "unlevered_beta": unlevered_beta(weekly, leverage, year),
            **{name: values.loc[year - 9 : year].mean() for name, values in by_issue_year.items()},
        }
        for year in range(2013, 2026)
    }
    return pd.DataFrame(rows).T


def reference_years(inputs, distribution=False):
    history = inputs.drop(columns=["distribution_yield", "register_yield"])
    premium = (inputs["distribution_yield"] - inputs["debenture_yield"]) * distribution
    history["debenture_yield"] += premium
    share = 0.5
    for _ in range(100):
        beta = history["unlevered_beta"] * (1 + (1 - TAX) * share / (1 - share))
        equity = history["risk_free"] + beta * history["market_premium"] + premium
        debt = history["debenture_yield"] + history["issuance_cost"]
        share = 3 * ((0.0384 if distribution else 0.0307) + wacc(equity, debt, share) / (1 - TAX))
    return history.assign(beta=beta, debt_share=share, activity_premium=premium)


def application_years(history, settled=None):
    names = [*AVERAGED, "activity_premium"]
    earlier = history[names].assign(**({} if settled is None else settled))
    rates = history[["debenture_yield", "issuance_cost", "debt_share"]].join(
        (earlier.rolling(4).sum().shift() + history[names]) / 5
    )
    rates["wacc_after_tax"] = wacc(
        rates["risk_free"]
        + rates["beta"] * rates["market_premium"]
        + rates.pop("activity_premium"),
        rates["debenture_yield"] + rates["issuance_cost"],
        rates["debt_share"],
    )
    return rates.set_axis(rates.index + 1).dropna()


def everything(mirror):
    book = workbook(mirror)
    inputs = measured(mirror, book)
    history = reference_years(inputs)
    return {
        "inputs": inputs,
        "history": history.drop(columns="activity_premium"),
        "rates": application_years(history, settled_figures(book)),
        "recomputed": application_years(history),
        "distribution": application_years(reference_years(inputs, distribution=True)).loc[2020:],
    }


if __name__ == "__main__":
    print(everything(Path(sys.argv[1]))["rates"].to_string())
