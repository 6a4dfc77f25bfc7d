"""The page's outlook: its chart, with the back-test's errors as a band, and what it assumes."""

from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from warehouse.database import Row
from warehouse.questions.findings import CONSTANT
from warehouse.questions.outlook import backtest
from warehouse.report import drawing, palette
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport

_SHOWN = ("risk_free", "unlevered_beta", "market_premium", "debenture_yield", "issuance_cost")


class Outlook(NamedTuple):
    chart: str
    caption: str


def _chart(past: list[Row], ahead: list[Row]) -> str:
    start = past[-1] | {"mean_error": 0, "largest_error": 0}

    def series(rows: list[Row], error: str = "", sign: int = 0) -> tuple[list[int], list[float]]:
        rates = [row["wacc_after_tax"] + sign * (row[error] if error else 0) for row in rows]
        return [row["application_year"] for row in rows], rates

    def draw(axes: Axes) -> None:
        tested = [start, *(row for row in ahead if row["mean_error"] is not None)]
        bands = [("largest_error", "Maior erro", 0.12), ("mean_error", "Erro médio", 0.25)]
        was_any_year_tested = len(tested) > 1
        for error, label, alpha in bands if was_any_year_tested else []:
            (years, low), (_, high) = (series(tested, error, sign) for sign in (-1, 1))
            axes.fill_between(
                years, low, high, color=palette.PUBLISHED, alpha=alpha, lw=0, label=label
            )
        axes.plot(
            *series([start, *ahead]),
            "o--",
            color=palette.PUBLISHED,
            mfc="white",
            label="Perspectiva",
        )
        axes.plot(*series(past), "o-", color=palette.OURS, label="Taxa")
        for year, rate in zip(*series([start, *ahead]), strict=True):
            drawing.label(axes, pt.figure("wacc_after_tax", rate), year, rate, True, palette.INK)
        axes.set_xticks(series([*past, *ahead])[0])
        axes.margins(y=0.15)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.set_ylabel("Taxa real, depois de impostos")
        drawing.in_percent(axes.yaxis, 1)

    return drawing.svg("outlook", 3.2, draw)


def _caption(report: SegmentReport) -> str:
    database, method = report.database, report.method
    assumed = "; ".join(
        f"{pt.label(row['parameter'])}, {pt.figure(row['parameter'], row['value'])}"
        for row in database.rows("FROM outlook_assumptions WHERE method = ?", method.name)
        if row["parameter"] in _SHOWN
    )
    tests = "; ".join(
        f"a {pt.counted(test['years_ahead'], 'years')}, "
        f"{pt.number(1e4 * test['mean_error'])} pb, "
        f"{'melhor' if test['mean_error'] < test['baseline_error'] else 'NÃO MELHOR'} que repetir "
        f"a taxa ({pt.number(1e4 * test['baseline_error'])} pb), em {test['cases']} casos"
        for test in backtest(database, method)
    )
    band = (
        "A faixa mostra os erros da mesma projeção, feita em cada fevereiro passado. Erro médio: "
        f"{tests}. Para prazos maiores não há teste."
    )
    constants = " ".join(f["message_pt"] for f in report.findings if f["code"] == CONSTANT)
    return (
        "Não é taxa regulatória, e não é selada. Um ano que já tem prévia aparece com ela. As "
        "janelas avançam com os dados já conhecidos; "
        f"para o restante, supõe-se: {assumed}. {constants} "
        f"{band if tests else 'Sem teste retrospectivo.'}"
    )


def of(report: SegmentReport) -> Outlook | None:
    """None for a sealed report, and for a year before the one that the outlook starts from."""
    name = report.method.name
    ahead = report.database.rows("FROM outlook WHERE method = ?", name)
    start = ahead[0]["application_year"] - ahead[0]["years_ahead"] if ahead else None
    if report.is_sealed or start is None or report.year < start:
        return None
    known = {
        row["application_year"]: row | {"wacc_after_tax": row["in_force"] or row["rate"]}
        for row in report.database.ask("rates_in_force", method=name)
    }
    past = [row for year, row in known.items() if year <= start]
    return Outlook(_chart(past, ahead), _caption(report))
