"""The tables that the annex and the page both show."""

from collections.abc import Sequence
from itertools import groupby, product

from transforms import catalog
from transforms.catalog import RATES
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.questions import preview
from warehouse.report import statements
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport, source_name

HISTORY = (
    *("risk_free", "market_premium", "unlevered_beta", "beta", "activity_premium"),
    *("extra_premium", "debenture_yield", "issuance_cost", "debt_share"),
)


def _previous_rates(segments: tuple[SegmentReport, ...], trailing: int) -> list[list[str | Entry]]:
    if not any(each.previous for each in segments):
        return []
    rows: list[list[str | Entry]] = [[f"Taxa do ano de aplicação {segments[0].year - 1}"]]
    acts = dict.fromkeys(filter(None, (each.previous.get("act") for each in segments)))
    for name in RATES:
        rates = (pt.figure(name, each.previous.get(name)) or "-" for each in segments)
        rows.append([pt.label(name), *rates, *[""] * (trailing - 1), " / ".join(acts)])
    return rows


def result_table(*segments: SegmentReport, beside_published: bool = False) -> Table:
    """The table of §23, with a column for each segment."""
    first = segments[0]
    compared = beside_published and bool(first.published)

    def entry(report: SegmentReport, name: str) -> Entry:
        part = report.components.get(name)
        flagged = report.is_shaded(part) if part else not report.is_sound
        text = pt.figure(name, report.rate[name])
        return Entry(text, flagged, name.startswith("wacc")) if text else Entry("-")

    rows: list[list[str | Entry]] = []
    for section in catalog.sections(segments[-1].rate):
        rows.append([section.pt])
        for name in section.figures:
            parts = ((each, each.components.get(name)) for each in segments)
            origins = dict.fromkeys(each.origin(part) for each, part in parts if part)
            ours = (entry(each, name) for each in segments)
            printed = first.published.get(name, {}).get("printed")
            theirs = [pt.figure(name, printed)] if compared else []
            rows.append([pt.label(name), *ours, *theirs, " / ".join(origins)])
    rows += _previous_rates(segments, trailing=2 if compared else 1)
    year = f"{first.year}, recálculo" if first.recomputation_notes else str(first.year)
    figure_headings = [year, "ANEEL"] if compared else [year]
    header = ["Ano de Aplicação", *figure_headings, "Origem"]
    if segments[1:]:
        header = [f"Ano de Aplicação {year}", *(e.segment for e in segments), "Origem"]
    credit = f"Valores da ANEEL: {first.published_source}." if compared else ""
    note = " ".join([credit, *statements.once(segments, "settled_notes"), first.anchor_note])
    return Table(header, rows, range(1, len(header) - 1), note)


def history_table(report: SegmentReport) -> Table:
    marks: dict[str, str] = {}

    def entry(year: int, name: str) -> Entry:
        row = report.parameters.get((year, name))
        if row is None:
            return Entry("-")
        if row["origin"] != "settled" and not report.is_shaded(row):
            return Entry(pt.figure(name, row["value"]))
        mark = marks.setdefault(report.origin(row), "abcdefgh"[len(marks) % 8])
        return Entry(f"{pt.figure(name, row['value'])} ({mark})", report.is_shaded(row))

    rows = [
        [Entry(pt.label(name)), *(entry(year, name) for year in report.years)]
        for name in HISTORY
        if name not in ("activity_premium", "extra_premium") or name in report.components
    ]
    legend = " ".join(f"({mark}) Valor {origin}." for origin, mark in marks.items())
    header = ["Ano de referência", *map(str, report.years)]
    return Table(header, rows, range(1, len(header)), legend)


def windows_table(*segments: SegmentReport) -> Table:
    """Of the figures that were calculated. A settled year has no window."""

    def count(report: SegmentReport, year: int, name: str) -> Entry:
        row = report.parameters.get((year, name))
        if year not in report.years:
            return Entry("-")
        if row is None or row["window_start"] is None:
            return Entry(pt.origin(row) if row else "sem dados", not row or pt.is_flagged(row))
        text = f"{pt.number(row['observations'])} {catalog.figures()[name].counts}"
        return Entry(text + (" (parcial)" if row["provisional"] else ""), report.is_shaded(row))

    years, rows = max((each.years for each in segments), key=len), []
    windowed = [name for name, figure in catalog.figures().items() if figure.counts]
    for name, year in product(windowed, years):
        found = [each.parameters.get((year, name), {}) for each in segments]
        used = (row for each, row in zip(segments, found, strict=True) if year in each.years)
        if all(row.get("origin") == "settled" for row in used):
            continue
        ends = next(
            ((r["window_start"], r["window_end"]) for r in found if r.get("window_start")), ()
        )
        label = pt.label(name)
        counts = (count(each, year, name) for each in segments)
        rows.append(
            [Entry(label), Entry(str(year)), Entry(" a ".join(map(pt.month, ends))), *counts]
        )
    names = [each.segment for each in segments] if segments[1:] else ["Observações"]
    return Table(["Parâmetro", "Ano", "Janela", *names], rows, range(3, 3 + len(segments)))


def steps_table(report: SegmentReport) -> Table | None:
    """Distribution's steps for which a paragraph of its own text has been given."""
    steps = report.method.steps.items() if report.method.base else ()
    rows = [[step["label_pt"], report.confirmed[n]] for n, step in steps if report.confirmed[n]]
    return Table(["Etapa da distribuição", "Fundamento"], rows, [2]) if rows else None


def alike(segments: Sequence[SegmentReport], name: str) -> list[list[SegmentReport]]:
    """Those that have the parameter, together if it is the same in both."""
    groups: dict[tuple[object, ...], list[SegmentReport]] = {}
    for each in segments:
        rows = (each.parameters.get((each.years[-1], name), {}), each.components.get(name, {}))
        if any(rows):
            groups.setdefault(tuple(row.get("value") for row in rows), []).append(each)
    return [*groups.values()]


def sources_of(segments: Sequence[SegmentReport], name: str) -> list[str]:
    """Of a parameter's newest reference year, if it comes from them."""
    ids = {
        use["snapshot_id"]
        for each in segments
        if each.is_from_series(each.years[-1], name) and catalog.figures()[name].counts
        for use in each.uses_of_files
        if (use["parameter"], use["reference_year"]) == (name, each.years[-1])
    }
    files = (file for file in segments[-1].files if file["snapshot_id"] in ids)
    return [*dict.fromkeys(map(source_name, files))]


def sources_table(*segments: SegmentReport) -> Table:
    report = segments[-1]  # distribution's files include those of transmission
    uses = [use for each in segments for use in each.uses_of_files]
    rows = []
    for name, group in groupby(report.files, key=source_name):
        files = list(group)
        ids = {file["snapshot_id"] for file in files}
        fed = {use["parameter"] for use in uses if use["snapshot_id"] in ids}
        vintage = max((file["vintage"] for file in files if file["vintage"]), default=None)
        labels = pt.joined([pt.label(each) for each in catalog.figures() if each in fed])
        labels = labels or ("Valores consolidados" if files[0]["source"] == "workbook" else "")
        rows.append([name[0].upper() + name[1:], labels, str(len(files)), pt.day(vintage)])
    if any(row["origin"] in ("published", "carried") for row in report.components.values()):
        rows.append(["ANEEL", _published_in_use(report), "", ""])
    note = "A memória de cálculo traz o nome e o SHA-256 de cada arquivo." if report.files else ""
    return Table(["Fonte", "Usada em", "Arquivos", "Dados até"], rows, range(2, 4), note)


def _published_in_use(report: SegmentReport) -> str:
    return "; ".join(
        f"{pt.label(name)} ({report.cited_source(row)})"
        for name, row in report.components.items()
        if row["origin"] in ("published", "carried")
    )


def preview_table(report: SegmentReport) -> Table | None:
    if report.rate["status"] != "provisional":
        return None

    def move(row: Row, side: str) -> str:
        mean = pt.figure("risk_free", row[f"{side}_mean"])
        return pt.counted(row[side], row["unit"]) + (f" a {mean}" if mean else "")

    rows = [
        (
            pt.label(row["parameter"]),
            pt.day(row["covered_to"]),
            f"{pt.number(100 * row['coverage'], 1)}%",
            move(row, "leaving"),
            move(row, "entering"),
        )
        for row in preview.window_moves(
            report.database, report.method, report.year - 1, report.year
        )
    ]
    note = "Sem teste retrospectivo: nenhum ano anterior foi calculado sem substituições."
    if test := preview.backtest(report.database, report.method):
        mean, largest = (pt.number(1e4 * test[key], 1) for key in ("mean_error", "largest_error"))
        note = (
            f"Teste retrospectivo, {test['first_year']} a {test['last_year']}: a prévia com os "
            f"dados de 30 de setembro errou a taxa final em {mean} pb, na média, e em "
            f"{largest} pb, no máximo. Com dados que terminam antes, o erro tende a ser maior."
        )
    header = ["Janela", "Dados até", "Cobertura", "Sai", "Entra, até agora"]
    return Table(header, rows, range(1, 5), note)


def series_table(issues: list[Row]) -> Table:
    rows = (
        [
            *(row["code"], row["issuer"], pt.day(row["issue_date"]), row["index"] or ""),
            *(pt.figure("debenture_yield", row["real_yield"]), pt.reason(row["reason_code"])),
        ]
        for row in sorted(issues, key=lambda row: (not row["included"], -row["issue_year"]))
    )
    return Table(["Código", "Emissor", "Emissão", "Índice", "Taxa real", "Situação"], rows, [4])


def files_table(report: SegmentReport) -> Table:
    rows = ([source_name(file), file["name"], file["sha256"]] for file in report.files)
    return Table(["Fonte", "Arquivo", "SHA-256"], rows)
