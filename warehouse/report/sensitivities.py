"""How far the rate moves when one assumption does."""

from contextlib import suppress

from ingest.errors import WaccError
from transforms import rules
from warehouse import output
from warehouse.questions import availability
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport

_OF_NEWEST_YEAR = ("debenture_yield", "issuance_cost")
_READINGS = {
    "Leitura literal dos §7c, §12a e §21a": dict.fromkeys(rules.READINGS, "literal"),
    "Semanas terminadas na quarta-feira": {"beta_weekday": "wednesday"},
}


Readings = dict[str, dict[str, float]]  # by the reading's label, each method's rate


def other_readings(segments: list[SegmentReport]) -> Readings:
    """One calculation of each reading serves both segments. A sealed page shows no other
    reading."""
    wanted = [e for e in segments if not e.is_sealed and e.rate["status"] != "from_published"]
    found: Readings = {}
    for label, settings in _READINGS.items() if wanted else ():
        database, year = wanted[0].database, wanted[0].year
        changed = database.with_rules(year, settings)
        for each in wanted:
            with suppress(WaccError):
                rate = availability.require_from_data(changed, each.method, year, ())
                found.setdefault(label, {})[each.method.name] = rate["rate"]
    return found


def effects(report: SegmentReport, readings: Readings) -> dict[str, float]:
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
    if report.is_sealed or report.rate["status"] == "from_published":
        return found
    for rate in database.rows(query.format("recomputed_rates"), method.name, year):
        if report.rate["settled_years"] and rate["status"] == report.rate["status"]:
            found["Todos os anos recalculados"] = rate["rate"] - report.rate["rate"]
    for label, rates in readings.items():
        if rates.get(method.name, report.rate["rate"]) != report.rate["rate"]:
            found[label] = rates[method.name] - report.rate["rate"]
    return found
