"""Where ANEEL's workbook disagrees with itself, the register or the public series."""

import textwrap

from ingest.errors import WaccError
from ingest.translation import tr
from transforms import catalog, citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer

_EFFECT = tr(
    "An effect is the change in the real rate after tax of the year after the reference year, "
    "were the discrepancy corrected. It is blank where it cannot be had."
)


def _value(row: Row, side: str) -> str:
    value = row[side]
    if value is None or row["check"] in ("row_term", "row_year"):
        return "" if value is None else f"{value:.0f}"
    return output.figure("beta" if "beta" in str(row["subject"]) else "risk_free", value, 4)


def _effect(row: Row) -> str:
    return "" if row["effect_bp"] is None else output.basis_points(row["effect_bp"] / 1e4, 2)


def _entry(row: Row, line: str) -> str:
    subject, fault, cell = (citations.told(row[n] or ()) for n in ("subject", "message", "cell"))
    segment = row["method"] and catalog.method_named(row["method"]).title_word
    where = "; ".join(filter(None, (cell, segment)))
    indent = " " * 10
    text = f"{subject}: {fault}. [{where}]"
    return f"{line}\n" + textwrap.fill(
        text, output.WIDTH, initial_indent=indent, subsequent_indent=indent
    )


def audit(database: Database, method: Method | None) -> Answer:
    edition = database.row("FROM workbook_edition JOIN snapshots USING (snapshot_id)")
    if not edition:
        raise WaccError(catalog.message("no_workbook"))
    rows, found = (
        database.rows(f"FROM {table} WHERE ? IN (method, '')", method.name if method else "")
        for table in ("audit", "discrepancies")
    )
    header, *lines = output.Table(
        [tr("Effect"), tr("Check"), tr("Subject"), tr("Year"), tr("Published"), tr("Recomputed")],
        (
            [
                _effect(row),
                row["check"],
                citations.told(row["subject"]),
                str(row["reference_year"]),
                *(_value(row, side) for side in ("published", "recomputed")),
            ]
            for row in found
        ),
    ).text.splitlines()
    caveats = [_EFFECT]
    witnesses = {"debentures": tr("register"), "ntnb_quotes": tr("NTN-B file of Tesouro's")}
    for table, what in witnesses.items():
        if not database.column(
            f"FROM {table} WHERE snapshot_id <> ? LIMIT 1", edition["snapshot_id"]
        ):
            caveats.append(
                tr(
                    "No {what} has been fetched, so the workbook was not compared with one.",
                    what=what,
                )
            )
    reconstructed = {each.name for each in catalog.rolling_methods() if each.base}
    if reconstructed & {row["method"] for row in rows}:
        caveats.append(tr("Effects on distribution rest on a reconstructed method."))
    title = tr(
        "ANEEL's workbook of {edition} ({name}, {snapshot_id}): {count} discrepancies, the "
        "largest effect first",
        edition=edition["edition"],
        name=edition["name"],
        snapshot_id=edition["snapshot_id"],
        count=len(rows),
    )
    body = "\n".join([header, *map(_entry, found, lines)]) if rows else tr("Everything adds up.")
    columns = database.column("DESCRIBE audit")
    return Answer(rows, f"{title}\n\n{body}\n\n{output.bullets(caveats)}", columns, caveats)
