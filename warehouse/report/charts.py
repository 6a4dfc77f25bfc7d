"""The charts of the page and of the note. Each function gives None when the warehouse has nothing
to draw."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from warehouse.database import Row
from warehouse.questions import reasons
from warehouse.report import drawing, explanation, palette
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport
from warehouse.report.drawing import Chart

_NOT_COMPUTED = {"provisional": ("Provisória", "o"), "from_published": ("Não calculada", "s")}
_COLOURS = (palette.OURS, palette.PUBLISHED)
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


def rates(report: SegmentReport) -> Chart:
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
        drawing.by_year(axes, years)
        axes.set_ylabel("Taxa real, depois de impostos")

    return Chart("rates", 3.2, draw)


def _lines(name: str, figure: str, by_segment: dict[str, dict[int, float]]) -> Chart | None:
    """A figure by year. Segments that have the same one share a line."""
    lines = {segment: own for segment, own in by_segment.items() if own}
    if len(lines) > 1 and len({tuple(own.items()) for own in lines.values()}) == 1:
        lines = {"_both": next(iter(lines.values()))}  # the underscore keeps it out of the legend
    if not lines:
        return None
    years = range(min(map(min, lines.values())), max(map(max, lines.values())) + 1)

    def draw(axes: Axes) -> None:
        for (segment, own), colour in zip(lines.items(), _COLOURS, strict=False):
            # A year that is not known breaks the line.
            line = [own.get(year, float("nan")) for year in years]
            axes.plot(years, line, "o-", color=colour, label=segment)
            for year, value in own.items():
                is_above = all(value >= other.get(year, value) for other in lines.values())
                drawing.label(axes, pt.figure(figure, value), year, value, is_above, colour)
        drawing.by_year(axes, years, places=2)
        axes.margins(y=0.3)

    return Chart(name, 2.1, draw)


def history(segments: Sequence[SegmentReport]) -> Chart | None:
    """The rates that ANEEL is known to have fixed, and this year's."""
    query = (
        "SELECT application_year, wacc_after_tax FROM official_rates "
        "WHERE method = ? AND application_year < ? AND NOT is_second_hand"
    )
    known = {}
    for each in segments:
        rows = each.database.today.rows(query, each.method.name, each.year)
        earlier = {row["application_year"]: row["wacc_after_tax"] for row in rows}
        known[each.segment] = earlier | {each.year: each.rate["rate"]}
    return _lines("history", "wacc_after_tax", known)


def by_reference_year(segments: Sequence[SegmentReport], name: str) -> Chart | None:
    values = {
        each.segment: {
            year: each.parameters[year, name]["value"]
            for year in each.years
            if (year, name) in each.parameters
        }
        for each in segments
    }
    return _lines(name, name, values)


def changes(of_segments: Sequence[Row]) -> Chart | None:
    effects = {
        change["report"].segment: {each.parameter: each.effect for each in change["reasons"]}
        for change in of_segments
    }
    if not (names := [*dict.fromkeys(name for own in effects.values() for name in own)]):
        return None
    height = 0.8 / len(effects)

    def draw(axes: Axes) -> None:
        for n, (segment, own) in enumerate(effects.items()):
            rows = [names.index(name) - 0.4 + (n + 0.5) * height for name in own]
            widths = [1e4 * effect for effect in own.values()]
            bars = axes.barh(rows, widths, height, color=_COLOURS[n], label=segment)
            axes.bar_label(bars, [*map(pt.basis_points, own.values())], padding=3, size=7.5)
        axes.set_yticks(range(len(names)), [*map(pt.label, names)])
        axes.invert_yaxis()
        axes.axvline(0, color=palette.MUTED, lw=0.8)
        axes.use_sticky_edges = False
        axes.margins(x=0.15)
        drawing.in_decimals(axes.xaxis, 0)

    return Chart("changes", 0.8 + 0.36 * len(names), draw)


def change(report: SegmentReport) -> Chart | None:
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


def from_published(report: SegmentReport) -> Chart | None:
    parts = report.database.bridge(report.method, report.year, "published")
    if not parts:
        return None
    moves = {pt.label(part["parameter"]): part["contribution"] for part in parts}
    end_label = f"{report.year}, recálculo" if report.official else str(report.year)
    start = report.rate["rate"] - sum(moves.values())
    return _bridge("published", start, moves, "Publicada pela ANEEL", end_label)


def _bridge(
    name: str, start: float, moves: dict[str, float], start_label: str, end_label: str
) -> Chart:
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

    return Chart(name, 0.9 + 0.27 * len(steps), draw)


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


def series(report: SegmentReport, name: str) -> Chart | None:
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

    return Chart(name, 2.3, draw)


def betas(report: SegmentReport) -> Chart | None:
    mean = report.parameters.get((report.years[-1], "unlevered_beta"))
    included = (row for row in report.firms if row["included"])
    firms = sorted(included, key=lambda row: row["unlevered_beta"])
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

    return Chart("betas", 2.6, draw)


def debentures(report: SegmentReport) -> Chart | None:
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

    return Chart("debentures", 2.8, draw)


def sensitivities(effects: dict[str, float]) -> Chart | None:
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

    return Chart("sensitivities", 0.7 + 0.27 * len(effects), draw)
