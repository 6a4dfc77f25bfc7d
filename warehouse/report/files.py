"""Writes a year's report files together, so that a failure leaves no mix of old and new."""

import json
from pathlib import Path

from ingest.store import atomic
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import standing
from warehouse.report import documents, page, sensitivities
from warehouse.report import terms as pt
from warehouse.report.content import Sealing, SegmentReport
from warehouse.report.letterhead import Letterhead
from warehouse.report.workbook import book
from warehouse.seals.public import PUBLIC_WORKBOOK
from warehouse.seals.revisions import REPORT_FILES


def _with_standing(report: SegmentReport) -> Row:
    if not report.is_sealed:
        row = standing.added_to(report.database, report.rate)
        # The seal is the authority, so a file outside it never says that it is in force.
        return row | {"standing": standing.DRAFT} if row["standing"] == standing.IN_FORCE else row
    if report.recomputation_notes:
        return report.rate | standing.fields(standing.RECOMPUTATION, report.official)
    printed = {name: pt.as_printed(report.rate[name]) for name in RATES}
    own: Row = printed | {"source": "This sealed publication", "is_second_hand": False}
    period = report.period or {}
    own["valid_from"] = period.get("starts") or period.get("valid_from")
    return report.rate | standing.fields(standing.IN_FORCE, own) | period


def _rate_row(report: SegmentReport) -> Row:
    """The year's row of `rates`, with what a system that reads only this file must know."""
    not_computed = (
        f"{name}: {'provisional' if row['provisional'] else row['origin']}"
        for name, row in report.components.items()
        if pt.is_flagged(row)
    )
    return (
        report.rate
        | {
            "not_computed": "; ".join(not_computed),
            "note": report.anchor_note,
            "blocking": "; ".join(dict.fromkeys(finding["code"] for finding in report.blocking)),
        }
        | _with_standing(report)
    )


def _rates_files(rows: list[Row], out: Path) -> dict[Path, bytes]:
    answer = output.Answer(rows)
    return {out / f"rates.{kind}": answer.render(kind).encode() for kind in ("json", "csv")}


def write_report(
    database: Database,
    methods: list[Method],
    year: int,
    out: Path,
    sealing: Sealing | None = None,
    letterhead: Letterhead | None = None,
) -> list[Path]:
    """One annex, and for each segment a workbook and a page."""
    database = database.of_year(year)
    segments = [SegmentReport(database, method, year, sealing) for method in methods]
    # Excel cannot open two workbooks of one name.
    names = [f"distribuicao-{year}" if method.base else year for method in methods]
    files = {out / f"anexo-{names[0]}.docx": documents.annex(segments, letterhead)}
    readings = sensitivities.other_readings(segments)
    for name, segment in zip(names, segments, strict=True):
        files[out / f"memoria-de-calculo-{name}.xlsx"] = book.render(segment)
        if sealing:
            files[out / f"{PUBLIC_WORKBOOK}-{name}.xlsx"] = book.render(segment, is_public=True)
        files[out / f"relatorio-{name}.html"] = page.render(segment, readings)
    files |= _rates_files([*map(_rate_row, segments)], out)
    atomic.write_together(files)
    return list(files)


def copy_report(publication: Path, database: Database, out: Path) -> list[Path]:
    """From the seal of those tables. Its files of rates say where it stands today."""
    sealed = sorted(path for pattern in REPORT_FILES for path in publication.glob(pattern))
    files = {out / path.name: path.read_bytes() for path in sealed}
    rows = json.loads(files.get(out / "rates.json", b"[]"))
    today = [standing.as_sealed(database, (database.seal or {}) | row) or {} for row in rows]
    if any(row.get("standing") == standing.SUPERSEDED for row in today):
        names = standing.fields("", None)
        rows = [row | {n: now.get(n) for n in names} for row, now in zip(rows, today, strict=True)]
        files |= _rates_files(rows, out)
    atomic.write_together(files)
    return list(files)
