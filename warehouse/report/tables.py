"""The tables that the annex and the page both show."""

from itertools import groupby, product

from transforms import catalog
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.questions import preview
from warehouse.report import disclosure
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport, source_name

HISTORY = (
    *("risk_free", "market_premium", "unlevered_beta", "beta", "activity_premium"),
    *("extra_premium", "debenture_yield", "issuance_cost", "debt_share"),
)

entries_table = disclosure.table


def _previous_rates(segments: tuple[SegmentReport, ...], trailing: int) -> list[list[str | Entry]]:
    year = segments[0].year - 1
    official = [each.database.official(each.method, year) or {} for each in segments]
    if not any(official):
        return []
    is_second_hand = any(row.get("is_second_hand") for row in official)
    origin = [
        *[""] * (trailing - 1),
        "fonte secundária" if is_second_hand else f"despacho de {year}",
    ]
    rows: list[list[str | Entry]] = [[f"Taxa do ano de aplicação {year}"]]
    for name in ("wacc_after_tax", "wacc_before_tax"):
        rates = (pt.figure(name, row.get(name)) or "-" for row in official)
        rows.append([pt.label(name), *rates, *origin])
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
        header = [f"Ano de Aplicação {year}", *(e.marked_segment for e in segments), "Origem"]
    credit = f"Valores da ANEEL: {first.published_source}. " if compared else ""
    marked = "".join(f"* {each.method_caveat} " for each in segments if each.method_caveat)
    note = (
        f"{marked if segments[1:] else marked[2:]}{credit}{first.settled_note} {first.anchor_note}"
    )
    return Table(header, rows, range(1, len(header) - 1), note)


def _by_year(report: SegmentReport, rows: list[list[Entry]], note: str) -> Table:
    header = ["Ano de referência", *map(str, report.years)]
    return Table(header, rows, range(1, len(header)), note)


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
    legend = "".join(f" ({mark}) Valor {origin}." for origin, mark in marks.items())
    note = (
        "A taxa livre de risco, o beta alavancado e os prêmios de risco entram pela "
        f"média dos anos de referência; os demais, pelo valor de {report.years[-1]}."
    )
    return _by_year(report, rows, note + legend)


def windows_table(*segments: SegmentReport) -> Table:
    """Of the figures that were calculated. A settled year has no window."""

    def count(report: SegmentReport, year: int, name: str) -> Entry:
        row = report.parameters.get((year, name))
        if row is None or row["window_start"] is None:
            return Entry(pt.origin(row) if row else "sem dados", not row or pt.is_flagged(row))
        text = f"{pt.number(row['observations'])} {catalog.figures()[name].counts}"
        return Entry(text + (" (parcial)" if row["provisional"] else ""), report.is_shaded(row))

    first, rows = segments[0], []
    windowed = [name for name, figure in catalog.figures().items() if figure.counts]
    for name, year in product(windowed, first.years):
        found = [each.parameters.get((year, name), {}) for each in segments]
        if all(row.get("origin") == "settled" for row in found):
            continue
        ends = next(
            ((r["window_start"], r["window_end"]) for r in found if r.get("window_start")), ()
        )
        label = f"{pt.label(name)} ({first.paragraph(name)})"
        counts = (count(each, year, name) for each in segments)
        rows.append(
            [Entry(label), Entry(str(year)), Entry(" a ".join(map(pt.month, ends))), *counts]
        )
    names = [each.marked_segment for each in segments] if segments[1:] else ["Observações"]
    return Table(["Parâmetro", "Ano", "Janela", *names], rows, range(3, 3 + len(segments)))


def steps_table(*segments: SegmentReport) -> Table | None:
    """Distribution's inferred steps, each with the paragraph that confirms it."""
    rows = [
        [Entry(step["pt"]), Entry(paragraph or "Por analogia com o PRORET 12.3", not paragraph)]
        for report in segments
        for name, step in report.method.steps.items()
        for paragraph in [report.confirmed[name]]
        if report.method.base
    ]
    return Table(["Etapa", "Fundamento"], rows, [2]) if rows else None


def sources_table(*segments: SegmentReport) -> Table:
    report = segments[-1]  # distribution's files include those of transmission
    uses = [use for each in segments for use in each.sample("parameter_snapshots")]
    rows = []
    for name, group in groupby(report.files, key=source_name):
        files = list(group)
        ids = {file["snapshot_id"] for file in files}
        fed = {use["parameter"] for use in uses if use["snapshot_id"] in ids}
        vintage = max((file["vintage"] for file in files if file["vintage"]), default=None)
        labels = "; ".join(pt.label(each) for each in catalog.figures() if each in fed)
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
