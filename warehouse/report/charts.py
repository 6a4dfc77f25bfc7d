"""The page's charts. Each function gives None when the warehouse has nothing to draw."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from warehouse.database import Row
from warehouse.questions import reasons
from warehouse.report import drawing, explanation, palette
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport

_NOT_COMPUTED = {"provisional": ("Provisória", "o"), "from_published": ("Não calculada", "s")}
# The longest step, in days, that is no gap.
_STEPS = {"risk_free": 7, "market_premium": 31, "unlevered_beta": 7}


def _columns(rows: Sequence[Row], *names: str) -> list[list[Any]]:
    return [[row[name] for row in rows] for name in names]


def decided(report: SegmentReport, rows: list[Row]) -> list[Row]:
    """The earlier rates in force and this year's, with no recomputation and no later year."""
    earlier = [row for row in rows if row["application_year"] < report.year and row["in_force"]]
    own = {"application_year": report.year, "rate": report.rate["rate"], "in_force": None}
    return [
        *(row | {"rate": None, "status": None} for row in earlier),
        own | {"status": report.rate["status"]},
    ]


def rates(report: SegmentReport) -> str:
    rows = report.database.ask("rates_in_force", method=report.method.name)
    if report.is_sealed:
        rows = decided(report, rows)
    years = range(rows[0]["application_year"], rows[-1]["application_year"] + 1)

    def draw(axes: Axes) -> None:
        axes.axvspan(report.year - 0.4, report.year + 0.4, color=palette.BAND, zorder=0)
        if computed := {
            row["application_year"]: row["rate"] for row in rows if row["status"] == "computed"
        }:
            line = [computed.get(year, float("nan")) for year in years]
            axes.plot(years, line, "o-", color=palette.OURS, label="Calculada")
        for status, (label, marker) in _NOT_COMPUTED.items():
            if chosen := [row for row in rows if row["status"] == status]:
                x, y = _columns(chosen, "application_year", "rate")
                axes.plot(x, y, marker, ms=8, color=palette.OURS, mfc=palette.FLAG, label=label)
        x, y = _columns([row for row in rows if row["in_force"]], "application_year", "in_force")
        if x:
            axes.plot(x, y, "D", ms=4.5, color=palette.PUBLISHED, label="Em vigor")
        for row in rows:
            ours_above = (row["rate"] or 0) >= (row["in_force"] or 0)
            for key, above, colour in (
                ("rate", ours_above, palette.OURS),
                ("in_force", not ours_above, palette.PUBLISHED),
            ):
                if row[key]:
                    text = pt.figure("wacc_after_tax", row[key])
                    drawing.label(axes, text, row["application_year"], row[key], above, colour)
        axes.set_xticks(years)
        axes.margins(y=0.15)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.set_ylabel("Taxa real, depois de impostos")
        drawing.in_percent(axes.yaxis, 1)

    return drawing.svg("rates", 3.2, draw)


def change(report: SegmentReport) -> str | None:
    """From the rate in force the year before, to this year's."""
    found = reasons.since_last_year(report.database, report.method, report.year)
    if not found:
        return None
    moves = {pt.label(each.parameter): each.effect for each in found.reasons}
    moves[explanation.rest_label(found, report.year)] = found.rest
    end, end_label = report.rate["rate"], str(report.year)
    if report.official:
        moves[f"Recálculo de {report.year}"] = report.official["wacc_after_tax"] - end
        end_label = f"{report.year}, em vigor"
    start_label = f"{report.year - 1}, em vigor" if found.is_official else str(report.year - 1)
    return _bridge("previous_year", found.start, moves, start_label, end_label)


def from_published(report: SegmentReport) -> str | None:
    parts = report.database.bridge(report.method, report.year, "published")
    if not parts:
        return None
    moves = {pt.label(part["parameter"]): part["contribution"] for part in parts}
    end_label = f"{report.year}, recálculo" if report.official else str(report.year)
    start = report.rate["rate"] - sum(moves.values())
    return _bridge("published", start, moves, "Publicada pela ANEEL", end_label)


def _bridge(
    name: str, start: float, moves: dict[str, float], start_label: str, end_label: str
) -> str:
    end = start + sum(moves.values())
    moves = {label: step for label, step in moves.items() if abs(step) > 1e-9}
    steps = list(moves.values())
    levels = list(accumulate(steps, initial=start))

    def draw(axes: Axes) -> None:
        colours = [palette.OURS if step > 0 else palette.PUBLISHED for step in steps]
        axes.barh(range(1, len(steps) + 1), steps, 0.6, levels[:-1], color=colours)
        axes.plot([start, end], [0, len(steps) + 1], "o", color=palette.INK)
        axes.vlines(levels, range(len(levels)), range(1, len(levels) + 1), palette.MUTED, lw=0.6)
        totals = [pt.figure("wacc_after_tax", value) for value in (start, end)]
        texts = [totals[0], *map(pt.basis_points, steps), totals[1]]
        right_edges = [start, *map(max, levels, levels[1:]), end]
        for row, (text, edge) in enumerate(zip(texts, right_edges, strict=True)):
            axes.annotate(text, (edge, row), (6, 0), textcoords="offset points", va="center")
        labels = [start_label, *moves, end_label]
        axes.set_yticks(range(len(labels)), labels)
        axes.invert_yaxis()
        room = max(0.15 * (max(levels) - min(levels)), 0.0003)
        axes.set_xlim(min(levels) - room, max(levels) + room)
        axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        drawing.in_percent(axes.xaxis, 2)

    return drawing.svg(name, 0.9 + 0.27 * len(steps), draw)


def _mark_window(axes: Axes, report: SegmentReport, name: str, not_before: date) -> None:
    """Shades the last reference year's window, and draws its mean where that is a rate."""
    year = report.years[-1]
    window = report.windows[year, name]
    span: Any = (max(window["window_start"], not_before), window["window_end"])
    axes.axvspan(*span, color=palette.HEADER, alpha=0.6, lw=0, zorder=0, label=f"Janela de {year}")
    row = report.parameters.get((year, name))
    if row and name != "unlevered_beta":
        label = f"{pt.figure(name, row['value'])} ({pt.origin(row)})"
        axes.plot(span, [row["value"]] * 2, color=palette.PUBLISHED, lw=1.8, label=label)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    drawing.in_percent(axes.yaxis)


def series(report: SegmentReport, name: str) -> str | None:
    since = report.windows[report.years[0], name]["window_start"]
    rows = report.database.ask("chart_series", parameter=name, since=since, year=report.year - 1)
    if not rows:
        return None
    days, values = [], []
    for before, row in zip([rows[0], *rows], rows, strict=False):
        if (row["date"] - before["date"]).days > _STEPS[name]:  # a line must not bridge a gap
            days.append(row["date"])
            values.append(float("nan"))
        days.append(row["date"])
        values.append(row["value"])

    def draw(axes: Axes) -> None:
        axes.plot(days, values, color=palette.OURS, lw=0.8)
        _mark_window(axes, report, name, days[0])

    return drawing.svg(name, 2.3, draw)


def betas(firms: list[Row], mean: Row | None) -> str | None:
    firms = sorted((row for row in firms if row["included"]), key=lambda row: row["unlevered_beta"])
    if not firms:
        return None

    def draw(axes: Axes) -> None:
        tickers, levered, unlevered = _columns(firms, "ticker", "levered_beta", "unlevered_beta")
        axes.bar(tickers, levered, color=palette.HEADER, label="Alavancado")
        bars = axes.bar(tickers, unlevered, color=palette.OURS, label="Desalavancado")
        texts = [pt.number(value, 2) for value in unlevered]
        axes.bar_label(bars, texts, label_type="center", color="white", size=7.5)
        if mean:
            label = f"{pt.figure('beta', mean['value'])} ({pt.origin(mean)})"
            behind_the_bars = bars[0].get_zorder() - 0.1  # or the line would cross out their labels
            axes.axhline(
                mean["value"], color=palette.PUBLISHED, label=label, zorder=behind_the_bars
            )
        drawing.in_decimals(axes.yaxis, 1)

    return drawing.svg("betas", 2.6, draw)


def debentures(report: SegmentReport) -> str | None:
    issues = [row for row in report.issues() if row["included"] and row["issue_date"]]
    if not issues:
        return None

    def draw(axes: Axes) -> None:
        for index, label, marker, fill in (
            ("DI", "DI, convertida", "o", "none"),
            ("IPCA", "IPCA", "s", palette.OURS),
        ):
            chosen = [row for row in issues if row["index"] == index]
            x, y = _columns(chosen, "issue_date", "real_yield")
            axes.plot(x, y, marker, ms=4, color=palette.OURS, mfc=fill, label=label)
        _mark_window(axes, report, "debenture_yield", date.min)

    return drawing.svg("debentures", 2.8, draw)


def sensitivities(effects: dict[str, float]) -> str | None:
    if not effects:
        return None

    def draw(axes: Axes) -> None:
        labels = sorted(effects, key=lambda label: abs(effects[label]))
        values = [effects[label] for label in labels]
        colours = [palette.OURS if value > 0 else palette.PUBLISHED for value in values]
        bars = axes.barh(labels, [1e4 * value for value in values], 0.6, color=colours)
        axes.bar_label(bars, [*map(pt.basis_points, values)], padding=4)
        axes.axvline(0, color=palette.MUTED, lw=0.8)
        axes.use_sticky_edges = False
        axes.margins(x=0.18)
        axes.set_xlabel("Efeito na taxa real depois de impostos, em pontos-base")
        drawing.in_decimals(axes.xaxis, 0)

    return drawing.svg("sensitivities", 0.7 + 0.27 * len(effects), draw)
