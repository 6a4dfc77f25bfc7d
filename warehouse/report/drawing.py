"""The look that the charts share, and a chart as SVG for the page or PNG for Word."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from warehouse.report import palette
from warehouse.report import terms as pt

_STYLE = {
    "svg.fonttype": "none",
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 8.5,
    "text.parse_math": False,
    "text.color": palette.INK,
    "axes.edgecolor": palette.MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": palette.HEADER,
    "legend.frameon": False,
}


class Chart(NamedTuple):
    name: str
    height: float  # inches
    draw: Callable[[Axes], None]


def _drawn(chart: Chart, **options: Any) -> bytes:
    name, height, draw = chart
    # The salt keeps each chart's identifiers apart in one page, and the same from run to run.
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": name}):  # type: ignore[arg-type]
        figure = Figure(figsize=(8, height), layout="constrained")
        axes = figure.subplots()
        draw(axes)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(
                loc="outside lower center",
                ncols=3 if len(axes.get_legend_handles_labels()[0]) > 4 else 4,
            )
        buffer = io.BytesIO()
        figure.savefig(buffer, **options)
    return buffer.getvalue()


def svg(chart: Chart) -> str:
    no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    text = _drawn(chart, format="svg", metadata=no_metadata).decode()
    return text[text.index("<svg") :]


def png(chart: Chart) -> bytes:
    return _drawn(chart, format="png", dpi=170, metadata={"Software": None})


def in_percent(axis: Axis, places: int = 0) -> None:
    axis.set_major_formatter(lambda value, _: f"{pt.number(100 * value, places)}%")
    axis.grid(True)


def in_decimals(axis: Axis, places: int) -> None:
    axis.set_major_formatter(lambda value, _: pt.number(value, places))
    axis.grid(True)


def label(axes: Axes, text: str, x: float, y: float, above: bool, colour: str) -> None:
    offset, side = ((0, 7), "bottom") if above else ((0, -8), "top")
    note = axes.annotate(text, (x, y), offset, textcoords="offset points", ha="center", va=side)
    note.set(color=colour, bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.5})


def by_year(axes: Axes, years: Sequence[int], places: int = 1) -> None:
    """The axes of a chart of rates."""
    axes.set_xticks(years[:: len(years) // 20 + 1])
    axes.margins(y=0.15)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    in_percent(axes.yaxis, places)


def shade_outlook(axes: Axes, years: Sequence[int]) -> None:
    if years:
        axes.axvspan(min(years) - 0.5, max(years) + 0.5, color=palette.BAND, lw=0, label="Projeção")
