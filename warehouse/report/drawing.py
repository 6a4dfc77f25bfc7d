"""The look that the charts share, and a chart as SVG text for the page."""

import io
from collections.abc import Callable

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from warehouse.report import palette
from warehouse.report import portuguese as pt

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


def svg(name: str, height: float, draw: Callable[[Axes], None]) -> str:
    # The salt keeps each chart's identifiers apart in one page, and the same from run to run.
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": name}):  # type: ignore[arg-type]
        figure = Figure(figsize=(8, height), layout="constrained")
        axes = figure.subplots()
        draw(axes)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=4)
        buffer = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(buffer, format="svg", metadata=no_metadata)
    text = buffer.getvalue()
    return text[text.index("<svg") :]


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
