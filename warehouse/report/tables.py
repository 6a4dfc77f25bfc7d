"""The tables that the annex and the page both show."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from transforms import catalog
from warehouse import layout
from warehouse.database import Row
from warehouse.questions import preview
from warehouse.report import portuguese as pt
from warehouse.report.content import Dispatch, source_name

HISTORY = (
    *("risk_free", "market_premium", "unlevered_beta", "beta", "activity_premium"),
    *("debenture_yield", "issuance_cost", "debt_share"),
)
_WINDOWED = {
    "risk_free": "dias",
    "market_premium": "meses",
    "unlevered_beta": "empresas",
    "debenture_yield": "séries",
    "issuance_cost": "séries",
}


class Entry(NamedTuple):
    text: str
    flagged: bool = False
    strong: bool = False


@dataclass
class Table:
    """A row of a single entry is a section's heading."""

    header: list[str]
    rows: list[list[Entry]]
    figure_columns: range = range(0)
    note: str = ""


def _entries(*texts: str) -> list[Entry]:
    return [Entry(text) for text in texts]


def result_table(dispatch: Dispatch, beside_published: bool) -> Table:
    """The table of §23."""
    compared = beside_published and bool(dispatch.published)
    rows = []
    for section in layout.sections(dispatch.rate):
        rows.append(_entries(section.pt))
        for name in section.figures:
            part = dispatch.components.get(name)
            flagged = dispatch.is_shaded(part) if part else not dispatch.is_sound
            theirs = pt.figure(name, dispatch.published.get(name, {}).get("printed"))
            rows.append(
                [
                    Entry(pt.label(name)),
                    Entry(pt.figure(name, dispatch.rate[name]), flagged, name.startswith("wacc")),
                    *(_entries(theirs) if compared else ()),
                    Entry(dispatch.origin(part), flagged) if part else Entry(""),
                ]
            )
    year = (
        f"{dispatch.year}, recálculo" if beside_published and dispatch.official else dispatch.year
    )
    header = ["Ano de Aplicação", str(year), *["ANEEL"] * compared, "Origem"]
    credit = f"Valores da ANEEL: {dispatch.published_source}. " if compared else ""
    return Table(
        header,
        rows,
        range(1, len(header) - 1),
        f"{credit}{dispatch.settled_note} {dispatch.anchor_note}",
    )


def side_by_side(segments: list[Dispatch]) -> Table:
    """The table of §23, with a column for each segment."""

    def entry(dispatch: Dispatch, name: str) -> Entry:
        part = dispatch.components.get(name)
        flagged = dispatch.is_shaded(part) if part else not dispatch.is_sound
        text = pt.figure(name, dispatch.rate[name])
        return Entry(text, flagged, name.startswith("wacc")) if text else Entry("-")

    rows = []
    for section in layout.sections(segments[-1].rate):
        rows.append(_entries(section.pt))
        for name in section.figures:
            parts = ((each, each.components.get(name)) for each in segments)
            origins = dict.fromkeys(each.origin(part) for each, part in parts if part)
            figures = (entry(each, name) for each in segments)
            rows.append([Entry(pt.label(name)), *figures, Entry(" / ".join(origins))])
    first = segments[0]
    header = [f"Ano de Aplicação {first.year}", *(each.segment for each in segments), "Origem"]
    note = f"{first.settled_note} {first.anchor_note}"
    return Table(header, rows, range(1, len(header) - 1), note)


def _by_year(dispatch: Dispatch, rows: list[list[Entry]], note: str) -> Table:
    header = ["Ano de referência", *map(str, dispatch.years)]
    return Table(header, rows, range(1, len(header)), note)


def history_table(dispatch: Dispatch) -> Table:
    marks: dict[str, str] = {}

    def entry(year: int, name: str) -> Entry:
        row = dispatch.parameters.get((year, name))
        if row is None:
            return Entry("-")
        if row["origin"] != "settled" and not dispatch.is_shaded(row):
            return Entry(pt.figure(name, row["value"]))
        mark = marks.setdefault(dispatch.origin(row), "abcdefgh"[len(marks) % 8])
        return Entry(f"{pt.figure(name, row['value'])} ({mark})", dispatch.is_shaded(row))

    rows = [
        [Entry(pt.label(name)), *(entry(year, name) for year in dispatch.years)]
        for name in HISTORY
        if name != "activity_premium" or name in dispatch.components
    ]
    legend = "".join(f" ({mark}) Valor {origin}." for origin, mark in marks.items())
    note = (
        "A taxa livre de risco, o beta alavancado e os prêmios de risco entram pela "
        f"média dos anos de referência; os demais, pelo valor de {dispatch.years[-1]}."
    )
    return _by_year(dispatch, rows, note + legend)


def windows_table(dispatch: Dispatch) -> Table:
    def entry(year: int, name: str) -> Entry:
        row = dispatch.parameters.get((year, name))
        if row is None or row["window_start"] is None:
            return Entry(pt.origin(row) if row else "sem dados", not row or pt.is_flagged(row))
        span = f"{pt.month(row['window_start'])} a\n{pt.month(row['window_end'])}"
        count = f"{pt.number(row['observations'])} {_WINDOWED[name]}"
        partial = "\n(parcial)" if row["provisional"] else ""
        return Entry(f"{span}\n{count}{partial}", dispatch.is_shaded(row))

    paragraphs = dispatch.method.definition["paragraphs"]
    rows = [
        [
            Entry(f"{pt.label(name)} ({pt.citation(paragraphs[name])})"),
            *(entry(y, name) for y in dispatch.years),
        ]
        for name in _WINDOWED
    ]
    return _by_year(dispatch, rows, "")


def sources_table(*segments: Dispatch) -> Table:
    dispatch = segments[-1]  # distribution's files include those of transmission
    uses = [use for each in segments for use in each.sample("parameter_snapshots")]
    rows = []
    for name, group in groupby(dispatch.files, key=source_name):
        files = list(group)
        ids = {file["snapshot_id"] for file in files}
        fed = {use["parameter"] for use in uses if use["snapshot_id"] in ids}
        vintage = max((file["vintage"] for file in files if file["vintage"]), default=None)
        labels = "; ".join(pt.label(each) for each in catalog.figures() if each in fed)
        labels = labels or ("Valores consolidados" if files[0]["source"] == "workbook" else "")
        rows.append(_entries(name[0].upper() + name[1:], labels, str(len(files)), pt.day(vintage)))
    if any(row["origin"] in ("published", "carried") for row in dispatch.components.values()):
        rows.append(_entries("ANEEL", _published_in_use(dispatch), "", ""))
    note = "A memória de cálculo traz o endereço e o SHA-256 de cada arquivo." * bool(
        dispatch.files
    )
    return Table(["Fonte", "Usada em", "Arquivos", "Dados até"], rows, range(2, 4), note)


def _published_in_use(dispatch: Dispatch) -> str:
    return "; ".join(
        f"{pt.label(name)} ({dispatch.cited_source(row)})"
        for name, row in dispatch.components.items()
        if row["origin"] in ("published", "carried")
    )


def preview_table(dispatch: Dispatch) -> Table | None:
    if dispatch.rate["status"] != "provisional":
        return None

    def move(row: Row, side: str) -> str:
        mean = pt.figure("risk_free", row[f"{side}_mean"])
        return f"{row[side]} {pt.UNITS[row['unit']]}" + (f" a {mean}" if mean else "")

    rows = [
        _entries(
            pt.label(row["parameter"]),
            pt.day(row["covered_to"]),
            f"{pt.number(100 * row['coverage'], 1)}%",
            move(row, "leaving"),
            move(row, "entering"),
        )
        for row in preview.window_moves(
            dispatch.database, dispatch.method, dispatch.year - 1, dispatch.year
        )
    ]
    note = "Sem teste retrospectivo: nenhum ano anterior foi calculado sem substituições."
    if test := preview.backtest(dispatch.database, dispatch.method):
        mean, largest = (pt.number(1e4 * test[key], 1) for key in ("mean_error", "largest_error"))
        note = (
            f"Teste retrospectivo, {test['first_year']} a {test['last_year']}: a prévia com os "
            f"dados de 30 de setembro errou a taxa final em {mean} pb, na média, e em "
            f"{largest} pb, no máximo. Com dados que terminam antes, o erro tende a ser maior."
        )
    header = ["Janela", "Dados até", "Cobertura", "Sai", "Entra, até agora"]
    return Table(header, rows, range(1, 5), note)
