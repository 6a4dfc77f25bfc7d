"""Why the rate moved, in Portuguese."""

from warehouse.questions import reasons
from warehouse.questions.reasons import Change, Reason
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport


def rest_label(change: Change, year: int) -> str:
    is_rounding = abs(change.rest) <= reasons.MOST_ROUNDING
    return f"{'Arredondamento' if is_rounding else 'Diferença não decomposta'} de {year - 1}"


def sentence(reason: Reason) -> str:
    name = reason.parameter

    def years(figures: list[tuple[int, float]]) -> str:
        return pt.joined([f"{year} ({pt.figure(name, value)})" for year, value in figures])

    moved = (
        f"{pt.label(name)}: passa de {pt.figure(name, reason.before)} para "
        f"{pt.figure(name, reason.after)}, com efeito de {pt.basis_points(reason.effect)}."
    )
    if reason.leaves:
        moved += f" Sai da média o valor de {years(reason.leaves)}."
    if reason.enters:
        moved += f" Entra o de {years(reason.enters)}."
    if reason.restated:
        moved += f" Houve recálculo de {pt.joined(reason.restated)}."
    return moved


def sentences(report: SegmentReport) -> list[str]:
    change = reasons.since_last_year(report.database, report.method, report.year)
    return [*map(sentence, change.reasons)] if change else []
