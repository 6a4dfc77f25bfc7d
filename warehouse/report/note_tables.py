"""The tables and the figures that only the technical note gives."""

from collections.abc import Iterator
from itertools import pairwise

from ingest.sources.listings import NAMES
from transforms import rules
from transforms.catalog import RATES
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.questions import reasons
from warehouse.report import explanation
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport, Segments

# A component that moves the rate by less than a basis point is left to the chart.
_WORTH_A_SENTENCE = 1e-4
_LARGE_MOVE_OF_THE_BETA = 0.03
_NO_ACT = "⟦número e data do ato⟧"


def beside_last_year(segments: Segments) -> Table:
    rows: list[list[str | Entry]] = []
    for each in segments:
        rows.append([each.segment])
        for name in RATES:
            old, printed = each.previous.get(name), pt.as_printed(each.rate[name])
            moved = pt.basis_points(printed - old, 0) if old else "⟦variação⟧"
            new = Entry(pt.figure(name, each.rate[name]), strong=True)
            rows.append([pt.label(name), pt.figure(name, old) or "⟦taxa⟧", new, moved])
    year = segments[0].year
    return Table(["Taxa", str(year - 1), str(year), "Variação"], rows, range(1, 4))


def _acts(report: SegmentReport) -> list[Row]:
    segment = report.method.segment_name
    return report.database.today.ask("earlier_acts", segment=segment, year=report.year)


def last_acts(report: SegmentReport) -> list[str]:
    of_last_year = (row for row in _acts(report) if row["application_year"] == report.year - 1)
    return [row["act"] or _NO_ACT for row in of_last_year] or [_NO_ACT]


def earlier_acts(segments: Segments) -> Table:
    rows: list[list[str]] = []
    for each in segments:
        if acts := _acts(each):
            rows.append([each.segment])
        for row in acts:
            signed = f", de {pt.day(row['act_date'])}" if row["act_date"] else ""
            days = f"{pt.day(row['valid_from'])} a {pt.day(row['valid_to'])}"
            rates = (pt.figure(name, row[name]) or "-" for name in RATES)
            act = (row["act"] or _NO_ACT) + signed
            in_force = days if row["valid_from"] else "substituído"
            rows.append([str(row["application_year"]), act, in_force, *rates])
    return Table(["Ano", "Ato", "Vigência", *map(pt.label, RATES)], rows, [3, 4])


def _change(report: SegmentReport) -> Row | None:
    """Since the year before, from the rate that ANEEL is known to have fixed, if there is one."""
    if not (found := reasons.since_last_year(report.database, report.method, report.year)):
        return None
    large = [each for each in found.reasons if abs(each.effect) >= _WORTH_A_SENTENCE]
    large = large or found.reasons[:1]
    rest = found.rest if report.previous else 0
    return {
        "report": report,
        "start": found.start + found.rest - rest,
        "reasons": found.reasons,
        "sentences": [*map(explanation.sentence, large)],
        "small": sum(each.effect for each in found.reasons if each not in large),
        "rest": rest,
        "rest_label": explanation.rest_label(found, report.year),
    }


def changes(segments: Segments) -> list[Row]:
    return [*filter(None, map(_change, segments))]


def firms(report: SegmentReport) -> Table:
    def row(firm: Row) -> list[str]:
        figures = (firm[name] for name in ("levered_beta", "mean_leverage", "unlevered_beta"))
        numbers = ("-" if each is None else pt.number(each, 4) for each in figures)
        weight = f"{pt.number(100 * firm['weight'], 2)}%" if firm["included"] else "-"
        ticker = firm["ticker"]
        return [ticker, NAMES.get(ticker, ""), *numbers, weight, pt.reason(firm["reason_code"])]

    header = ["Código", "Empresa", "Beta alavancado", "Dívida / valor de mercado"]
    header += ["Beta desalavancado", "Peso", "Situação"]
    return Table(header, map(row, report.firms), range(2, 6))


def mean_under_the_floor(report: SegmentReport) -> float | None:
    mean = sum(firm["weight"] * firm["unlevered_beta"] for firm in report.firms if firm["included"])
    floor, is_ours = (
        report.setting("beta_floor"),
        report.is_from_series(report.years[-1], "unlevered_beta"),
    )
    return mean if is_ours and floor != "none" and mean < floor else None


def beta_moves(report: SegmentReport) -> Iterator[Row]:
    """Each large move from one reference year to the next, with the weeks that explain it."""
    recipe = [each.name for each in rules.rules().values() if each.measure == "unlevered_beta"]
    for years in pairwise(report.years):
        old, new = (report.parameters.get((year, "unlevered_beta")) for year in years)
        if not old or not new or abs(new["value"] - old["value"]) < _LARGE_MOVE_OF_THE_BETA:
            continue
        settings = [[report.applied(name, year).value for name in recipe] for year in years]
        move = {"year": years[1], "before": old["value"], "after": new["value"], "weeks": None}
        move["rule_changed"] = settings[0] != settings[1]
        move["is_floored"] = report.setting("beta_floor", years[1]) in (old["value"], new["value"])
        move["is_set"] = "override" in (old["origin"], new["origin"])
        if not move["rule_changed"] and not move["is_set"]:
            asked = {"method": report.method.name, "year": years[1]}
            move["weeks"] = next(iter(report.database.ask("beta_move", **asked)), None)
        yield move
