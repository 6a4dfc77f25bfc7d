"""The report: one HTML page that needs no network and no script."""

from pathlib import Path

import jinja2

from warehouse.report import (
    charts,
    disclosure,
    drawing,
    explanation,
    method,
    outlook,
    palette,
    sensitivities,
    tables,
)
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport


def render(report: SegmentReport, readings: sensitivities.Readings | None = None) -> bytes:
    last = report.years[-1]
    issues = [row for row in report.sample("debenture_sample") if row["reference_year"] == last]
    drawn = {
        "rates": charts.rates(report),
        "previous_year": charts.change(report),
        "published": charts.from_published(report),
        "risk_free": charts.series(report, "risk_free"),
        "betas": charts.betas(report),
        "debentures": charts.debentures(report),
        "sensitivities": charts.sensitivities(sensitivities.effects(report, readings or {})),
    }
    if not report.is_sealed:  # a sealed page is public, and these two draw the vendor's returns
        drawn["market_premium"] = charts.series(report, "market_premium")
        drawn["market_returns"] = charts.series(report, "unlevered_beta")
    if ahead := outlook.of_page(report):
        drawn["outlook"] = ahead.chart
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("page.html").render(
        report=report,
        last=last,
        charts={name: chart and drawing.svg(chart) for name, chart in drawn.items()},
        entries=disclosure.table([report]),
        rules=method.rules_table([report]),
        issues=issues,
        outlook=ahead,
        reasons=explanation.sentences(report),
        tables=tables,
        pt=pt,
        palette=palette,
    )
    return page.encode()
