"""How far the rate moves when one assumption does, each as a what-if."""

from contextlib import suppress

from ingest.errors import WaccError
from transforms.scenario import Override, Scenario
from warehouse import output
from warehouse.questions import whatif
from warehouse.report import portuguese as pt
from warehouse.report.content import Dispatch

_STEPS = {
    "risk_free": 0.005,
    "market_premium": 0.005,
    "unlevered_beta": 0.05,
    "debenture_yield": 0.005,
    "issuance_cost": 0.001,
}


def _raised(dispatch: Dispatch, name: str, step: float) -> tuple[str, Scenario]:
    """In every reference year behind the component; as a whole where it has none."""
    component = dispatch.components["beta" if name == "unlevered_beta" else name]
    if first := component["first_reference_year"]:
        years = range(first, component["last_reference_year"] + 1)
        rows = [("reference", year, dispatch.parameters.get((year, name))) for year in years]
    else:
        name, rows = component["parameter"], [("application", dispatch.year, component)]
    overrides = tuple(
        Override(dispatch.method.name, basis, year, name, row["value"] + step, "sensitivity")
        for basis, year, row in rows
        if row
    )
    is_rate = output.unit_of(name) == "fraction"
    size = f"{pt.number(100 * step, 2)} p.p." if is_rate else pt.number(step, 2)
    return f"{pt.label(name)} +{size}", Scenario(overrides)


def effects(dispatch: Dispatch) -> dict[str, float]:
    """Each scenario's change in the rate. One that the data cannot give is left out."""
    scenarios = dict(_raised(dispatch, name, step) for name, step in _STEPS.items())
    if dispatch.rate["status"] != "from_published":
        scenarios["Leitura literal dos §7c e §21a"] = Scenario(reading="literal")
        scenarios["Semanas terminadas na quarta-feira"] = Scenario(weekday="wednesday")
    found = {}
    for label, scenario in scenarios.items():
        with suppress(WaccError):
            rate, _ = whatif.scenario_rate(
                dispatch.database, dispatch.method, dispatch.year, scenario
            )
            found[label] = rate["rate"] - dispatch.rate["rate"]
    return found
