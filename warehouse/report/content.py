"""What the annex, the workbook and the page all say, read from the warehouse once."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ingest.analyst.in_force import TABLE_NAMES
from ingest.store.folder import INPUTS
from transforms import catalog
from transforms.catalog import Method
from warehouse import layout
from warehouse.database import Database, Row
from warehouse.questions import availability, preview
from warehouse.report import portuguese as pt

HISTORY = (
    *("risk_free", "market_premium", "unlevered_beta", "beta"),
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


def source_name(file: Row) -> str:
    if file["source"] == INPUTS:
        return f"tabela do analista ({TABLE_NAMES[file['subject']]})"
    return pt.SOURCES.get(file["source"], str(file["source"]))


class Dispatch:
    def __init__(
        self,
        database: Database,
        method: Method,
        year: int,
        revision: int | None = None,
        reason: str | None = None,
    ) -> None:
        self.database, self.method, self.year = database, method, year
        self.rate = availability.require_rate(database, method, year)
        self.years = method.reference_years(year)
        self.components = database.components(method, year)
        self.parameters = database.parameters(method, year)
        self.published = database.published(method, year)
        self.findings = database.findings(method, year)
        self.files = database.files_used(method, year)
        self.title = f"Taxa Regulatória de Remuneração do Capital - ano de aplicação {year}"
        self.is_computed = self.rate["status"] == "computed"
        self.status = pt.STATUS[self.rate["status"]]
        edition = f"Revisão {revision}" if revision else "Minuta, não selada"
        rectifies = f" Retifica a revisão anterior: {reason}" if reason else ""
        self.edition = f"{method.document}. {edition}.{rectifies}"

    def sample(self, table: str) -> list[Row]:
        return self.database.of_reference_years(table, self.method, self.year)

    def is_from_series(self, year: int, name: str) -> bool:
        return self.parameters.get((year, name), {}).get("origin") == "computed"

    def years_from_series(self, name: str) -> list[int]:
        return [year for year in self.years if self.is_from_series(year, name)]

    @cached_property
    def windows(self) -> dict[tuple[int, str], Row]:
        return {(row["reference_year"], row["parameter"]): row for row in self.sample("windows")}

    @property
    def anchor_note(self) -> str:
        notes = (row["message_pt"] for row in self.findings if row["code"] == "anchored_premium")
        return next(notes, "")

    @property
    def published_source(self) -> str:
        sources = {pt.published_source(row["source"]) for row in self.published.values()}
        return "; ".join(sorted(sources))

    def result_table(self, beside_published: bool) -> Table:
        """The table of §23."""
        compared = beside_published and bool(self.published)
        rows = []
        for section in layout.sections(self.rate):
            rows.append(_entries(section.pt))
            for name in section.figures:
                part = self.components.get(name)
                flagged = pt.is_flagged(part) if part else not self.is_computed
                theirs = pt.figure(name, self.published.get(name, {}).get("value"))
                rows.append(
                    [
                        Entry(pt.label(name)),
                        Entry(pt.figure(name, self.rate[name]), flagged, name.startswith("wacc")),
                        *(_entries(theirs) if compared else ()),
                        Entry(pt.origin(part), flagged) if part else Entry(""),
                    ]
                )
        header = ["Ano de Aplicação", str(self.year), *["ANEEL"] * compared, "Origem"]
        credit = f"Valores da ANEEL: {self.published_source}. " if compared else ""
        return Table(header, rows, range(1, len(header) - 1), credit + self.anchor_note)

    def _by_year(self, rows: list[list[Entry]], note: str) -> Table:
        header = ["Ano de referência", *map(str, self.years)]
        return Table(header, rows, range(1, len(header)), note)

    def history_table(self) -> Table:
        marks: dict[str, str] = {}

        def entry(year: int, name: str) -> Entry:
            row = self.parameters.get((year, name))
            if row is None:
                return Entry("-")
            if not pt.is_flagged(row):
                return Entry(pt.figure(name, row["value"]))
            mark = marks.setdefault(pt.origin(row), "abcd"[len(marks) % 4])
            return Entry(f"{pt.figure(name, row['value'])} ({mark})", flagged=True)

        rows = [
            [Entry(pt.label(name)), *(entry(year, name) for year in self.years)] for name in HISTORY
        ]
        legend = "".join(f" ({mark}) Valor {origin}." for origin, mark in marks.items())
        note = (
            "A taxa livre de risco, o beta alavancado e o prêmio de risco de mercado entram pela "
            f"média dos anos de referência; os demais, pelo valor de {self.years[-1]}."
        )
        return self._by_year(rows, note + legend)

    def windows_table(self) -> Table:
        def entry(year: int, name: str) -> Entry:
            row = self.parameters.get((year, name))
            if row is None or row["window_start"] is None:
                return Entry(pt.origin(row) if row else "sem dados", flagged=True)
            span = f"{pt.month(row['window_start'])} a\n{pt.month(row['window_end'])}"
            count = f"{pt.number(row['observations'])} {_WINDOWED[name]}"
            partial = "\n(parcial)" if row["provisional"] else ""
            return Entry(f"{span}\n{count}{partial}", pt.is_flagged(row))

        paragraphs = self.method.definition["paragraphs"]
        rows = [
            [Entry(f"{pt.label(name)} ({paragraphs[name]})"), *(entry(y, name) for y in self.years)]
            for name in _WINDOWED
        ]
        return self._by_year(rows, "")

    def sources_table(self) -> Table:
        uses = self.sample("parameter_snapshots")
        rows = []
        for name, group in groupby(self.files, key=source_name):
            files = list(group)
            ids = {file["snapshot_id"] for file in files}
            fed = {use["parameter"] for use in uses if use["snapshot_id"] in ids}
            vintage = max((file["vintage"] for file in files if file["vintage"]), default=None)
            labels = "; ".join(pt.label(each) for each in catalog.figures() if each in fed)
            rows.append(
                _entries(name[0].upper() + name[1:], labels, str(len(files)), pt.day(vintage))
            )
        if any(row["origin"] in ("published", "carried") for row in self.components.values()):
            rows.append(_entries("ANEEL", self._published_in_use(), "", ""))
        note = "A memória de cálculo traz o endereço e o SHA-256 de cada arquivo." * bool(
            self.files
        )
        return Table(["Fonte", "Usada em", "Arquivos", "Dados até"], rows, range(2, 4), note)

    def _published_in_use(self) -> str:
        return "; ".join(
            f"{pt.label(name)} ({self.cited_source(row)})"
            for name, row in self.components.items()
            if row["origin"] in ("published", "carried")
        )

    def cited_source(self, row: Row) -> str:
        """The regulator's document behind a published or carried figure."""
        sources = self.database.column("SELECT DISTINCT source FROM published ORDER BY 1")
        cited = (pt.published_source(source) for source in sources if source in row["citation"])
        return next(cited, "derivado de valores publicados")

    def rule_citation(self, year: int, name: str) -> str:
        rule = self.method.rule_in_force(name, year)
        return str(rule.get("citation_pt", rule["citation"]))

    def preview_table(self) -> Table | None:
        if self.rate["status"] != "provisional":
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
            for row in preview.window_moves(self.database, self.method, self.year - 1, self.year)
        ]
        note = "Sem teste retrospectivo: nenhum ano anterior foi calculado sem substituições."
        if test := preview.backtest(self.database, self.method):
            mean, largest = (
                pt.number(1e4 * test[key], 1) for key in ("mean_error", "largest_error")
            )
            note = (
                f"Teste retrospectivo, {test['first_year']} a {test['last_year']}: a prévia com os "
                f"dados de 30 de setembro errou a taxa final em {mean} pb, na média, e em "
                f"{largest} pb, no máximo. Com dados que terminam antes, o erro tende a ser maior."
            )
        header = ["Janela", "Dados até", "Cobertura", "Sai", "Entra, até agora"]
        return Table(header, rows, range(1, 5), note)
