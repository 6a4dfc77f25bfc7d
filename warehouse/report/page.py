"""The report: one HTML page that needs no network and no script."""

from pathlib import Path

import jinja2

from warehouse.report import charts, explanation, outlook, palette, sensitivities, tables
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport


def render(report: SegmentReport, readings: sensitivities.Readings | None = None) -> bytes:
    last = report.years[-1]
    firms, issues = (
        [row for row in report.sample(table) if row["reference_year"] == last]
        for table in ("beta_sample", "debenture_sample")
    )
    drawn = {
        "rates": charts.rates(report),
        "previous_year": charts.change(report),
        "published": charts.from_published(report),
        "risk_free": charts.series(report, "risk_free"),
        "betas": charts.betas(firms, report.parameters.get((last, "unlevered_beta"))),
        "debentures": charts.debentures(report),
        "sensitivities": charts.sensitivities(sensitivities.effects(report, readings or {})),
    }
    if not report.is_sealed:  # a sealed page is public, and these two draw the vendor's returns
        drawn["market_premium"] = charts.series(report, "market_premium")
        drawn["market_returns"] = charts.series(report, "unlevered_beta")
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
        charts=drawn,
        firms=firms,
        issues=issues,
        outlook=outlook.of(report),
        reasons=explanation.sentences(report),
        tables=tables,
        pt=pt,
        palette=palette,
    )
    return page.encode()
