"""How far the rate moves when one assumption does."""

from contextlib import suppress

from ingest.errors import WaccError
from transforms.scenario import Scenario
from warehouse import output
from warehouse.questions import whatif
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport

_OF_NEWEST_YEAR = ("debenture_yield", "issuance_cost")
_READINGS = {
    "Leitura literal dos §7c, §12a e §21a": Scenario(reading="literal"),
    "Semanas terminadas na quarta-feira": Scenario(weekday="wednesday"),
}


def effects(report: SegmentReport) -> dict[str, float]:
    """Each change in the rate. A reading that the data cannot give is left out."""
    database, method, year = report.database, report.method, report.year
    found = {}
    query = "FROM {} WHERE method = ? AND application_year = ?"
    for row in database.rows(query.format("sensitivities"), method.name, year):
        name, step = row["parameter"], row["step"]
        is_rate = output.unit_of(name) == "fraction"
        size = f"{pt.number(100 * step, 2)} p.p." if is_rate else pt.number(step, 2)
        effect = row["newest_year_effect" if name in _OF_NEWEST_YEAR else "all_years_effect"]
        if effect is not None:
            found[f"{pt.label(name)} +{size}"] = effect
    if report.rate["status"] == "from_published":
        return found
    for rate in database.rows(query.format("recomputed_rates"), method.name, year):
        if report.rate["settled_years"] and rate["status"] == report.rate["status"]:
            found["Os cinco anos recalculados"] = rate["rate"] - report.rate["rate"]
    for label, scenario in _READINGS.items():
        with suppress(WaccError):
            rate = whatif.scenario_rate(database, method, year, scenario)
            found[label] = rate["rate"] - report.rate["rate"]
    return found
