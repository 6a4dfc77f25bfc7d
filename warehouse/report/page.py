"""The report: one HTML page that needs no network and no script."""

from pathlib import Path

import jinja2

from warehouse.report import charts, outlook, palette, sensitivities, tables
from warehouse.report import portuguese as pt
from warehouse.report.content import Dispatch


def render(dispatch: Dispatch) -> bytes:
    last = dispatch.years[-1]
    firms, issues = (
        [row for row in dispatch.sample(table) if row["reference_year"] == last]
        for table in ("beta_sample", "debenture_sample")
    )
    drawn = {
        "rates": charts.rates(dispatch),
        "previous_year": charts.bridge(dispatch, "previous_year", str(dispatch.year - 1)),
        "published": charts.bridge(dispatch, "published", "Publicada pela ANEEL"),
        "risk_free": charts.series(dispatch, "risk_free"),
        "market_premium": charts.series(dispatch, "market_premium"),
        "market_returns": charts.series(dispatch, "unlevered_beta"),
        "betas": charts.betas(firms, dispatch.parameters.get((last, "unlevered_beta"))),
        "debentures": charts.debentures(dispatch),
        "sensitivities": charts.sensitivities(sensitivities.effects(dispatch)),
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("page.html").render(
        dispatch=dispatch,
        last=last,
        charts=drawn,
        firms=firms,
        issues=issues,
        outlook=outlook.of(dispatch),
        tables=tables,
        pt=pt,
        palette=palette,
    )
    return page.encode()
