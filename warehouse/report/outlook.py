"""The outlook on the page and as a paper: its chart, with the back-test's errors as a band, and
what it assumes. The paper's text is textos/perspectiva.md."""

from typing import NamedTuple

from matplotlib.axes import Axes

from ingest.translation import PORTUGUESE, speaking
from transforms import citations, rules
from transforms.catalog import RATES
from warehouse.database import Row
from warehouse.output import Block, Entry, Table
from warehouse.questions import outlook
from warehouse.questions.findings import CONSTANT
from warehouse.questions.outlook import Projection
from warehouse.report import drawing, palette, prose
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport
from warehouse.report.drawing import Chart


class OnThePage(NamedTuple):
    chart: Chart
    caption: str


def _chart(projection: Projection) -> Chart:
    year, ahead = projection.start["application_year"], projection.rows
    past = [
        row | {"wacc_after_tax": row["in_force"] or row["rate"]}
        for row in projection.today.ask("rates_in_force", method=projection.method.name)
        if row["application_year"] <= year
    ]
    start = past[-1] | {"mean_error": 0, "largest_error": 0}

    def series(rows: list[Row], error: str = "", sign: int = 0) -> tuple[list[int], list[float]]:
        rates = [row["wacc_after_tax"] + sign * (row[error] if error else 0) for row in rows]
        return [row["application_year"] for row in rows], rates

    def draw(axes: Axes) -> None:
        tested = [start, *(row for row in ahead if row["mean_error"] is not None)]
        bands = [("largest_error", "Maior erro", 0.12), ("mean_error", "Erro médio", 0.25)]
        colour = palette.PUBLISHED
        for error, label, alpha in bands if tested[1:] else []:
            (years, low), (_, high) = (series(tested, error, sign) for sign in (-1, 1))
            axes.fill_between(years, low, high, color=colour, alpha=alpha, lw=0, label=label)
        axes.plot(*series([start, *ahead]), "o--", color=colour, mfc="white", label="Perspectiva")
        axes.plot(*series(past), "o-", color=palette.OURS, label="Taxa")
        for year, rate in zip(*series([start, *ahead]), strict=True):
            drawing.label(axes, pt.figure("wacc_after_tax", rate), year, rate, True, palette.INK)
        drawing.by_year(axes, series([*past, *ahead])[0])
        axes.set_ylabel("Taxa real, depois de impostos")

    return Chart("outlook", 3.2, draw)


def _caption(report: SegmentReport, projection: Projection) -> str:
    assumed = "; ".join(
        f"{pt.label(row['parameter'])}, {pt.figure(row['parameter'], row['value'])}"
        for row in projection.premises
    )
    tests = "; ".join(
        f"a {pt.counted(test['years_ahead'], 'years')}, "
        f"{pt.number(1e4 * test['mean_error'])} pb, "
        f"{'melhor' if test['mean_error'] < test['baseline_error'] else 'NÃO MELHOR'} que repetir "
        f"a taxa ({pt.number(1e4 * test['baseline_error'])} pb), em {test['cases']} casos"
        for test in projection.tests
    )
    band = (
        "A faixa mostra os erros da mesma projeção, feita em cada fevereiro passado. Erro médio: "
        f"{tests}. Para prazos maiores não há teste."
    )
    constants = " ".join(f["message_pt"] for f in report.findings if f["code"] == CONSTANT)
    return (
        "Não é taxa regulatória, e não é selada. As janelas avançam com os dados já conhecidos; "
        f"para o restante, supõe-se: {assumed}. {constants} "
        f"{band if tests else 'Sem teste retrospectivo.'}"
    )


def of_page(report: SegmentReport) -> OnThePage | None:
    """None for a sealed report, and for a year before the one that the outlook starts from."""
    if report.is_sealed:
        return None
    projection = outlook.projection(report.database, report.database, report.method)
    if not projection or report.year < projection.start["application_year"]:
        return None
    return OnThePage(_chart(projection), _caption(report, projection))


def _rates(projection: Projection) -> Table:
    rows: list[list[str | Entry]] = [
        [
            str(row["application_year"]),
            *(pt.rate_entry(row.get(n)) for n in (*RATES, "low", "high")),
        ]
        for row in (projection.start, *projection.rows)
    ]
    return Table(["Ano", *map(pt.label, RATES), "Faixa: de", "Faixa: até"], rows, range(1, 5))


def _moves(projection: Projection) -> Table:
    names = projection.components
    rows: list[list[str | Entry]] = [
        [
            str(row["application_year"]),
            *map(pt.points_entry, (sum(move.values()), *map(move.get, names))),
        ]
        for row, move in zip(projection.rows, projection.moves, strict=True)
    ]
    legend = "; ".join(f"{pt.symbol(name)}: {pt.label(name).lower()}" for name in names)
    header = ["Ano", "Variação", *map(pt.symbol, names)]
    return Table(header, rows, range(1, len(header)), f"{legend}.")


def _facts(projection: Projection) -> Row:
    today, method, year = projection.today, projection.method, projection.start["application_year"]
    return {
        "segment": pt.segment(method),
        "start": projection.start,
        "rows": projection.rows,
        "tests": projection.tests,
        "is_fixed": bool(today.official(method, year)),
        "is_doubted": bool(today.pending(method, year)),
        "chart": _chart(projection),
        "rates": _rates(projection),
        "moves": _moves(projection),
        "premises": [
            (row["parameter"], row["value"], citations.told(row["basis"]))
            for row in projection.premises
        ],
        "revisions": [
            (
                row["first_application_year"],
                pt.rule_sentence(row["parameter"], rules.setting_of(row)),
                row["citation"],
            )
            for row in projection.revisions
        ],
    }


def blocks(projections: list[Projection]) -> list[Block]:
    with speaking(PORTUGUESE):
        return prose.compose("perspectiva", segments=[*map(_facts, projections)])
