"""The technical note's two charts, each with both segments."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from warehouse.questions.reasons import Change
from warehouse.report import charts, drawing, palette
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport

_COLOURS = (palette.OURS, palette.PUBLISHED)


def history(segments: list[SegmentReport]) -> bytes:
    series = []
    for each in segments:
        rows = charts.decided(each, each.database.ask("rates_in_force", method=each.method.name))
        series.append({row["application_year"]: row["in_force"] or row["rate"] for row in rows})
    years = range(min(map(min, series)), segments[0].year + 1)

    def draw(axes: Axes) -> None:
        for each, rates, colour in zip(segments, series, _COLOURS, strict=False):
            # A year whose rate is not known breaks the line.
            line = [rates.get(year, float("nan")) for year in years]
            axes.plot(years, line, "o-", color=colour, label=each.segment)
            for year, rate in rates.items():
                is_above = rate >= max(other.get(year, 0) for other in series)
                drawing.label(axes, pt.figure("wacc_after_tax", rate), year, rate, is_above, colour)
        axes.set_xticks(years)
        axes.margins(y=0.2)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        drawing.in_percent(axes.yaxis, 1)

    return drawing.png("history", 2.7, draw)


def changes(by_segment: dict[str, Change]) -> bytes:
    effects = {
        segment: {each.parameter: each.effect for each in change.reasons}
        for segment, change in by_segment.items()
    }
    names = [*dict.fromkeys(name for own in effects.values() for name in own)]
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

    return drawing.png("changes", 0.8 + 0.36 * len(names), draw)
