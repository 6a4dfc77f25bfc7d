"""Two rates side by side: each component's part in the difference, and what is behind it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ingest.errors import UsageError
from ingest.store.analyst_tables import TABLES
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.build import sealed
from warehouse.changes import current
from warehouse.changes.following import Say
from warehouse.database import Database, Row, scratch
from warehouse.output import Answer
from warehouse.questions import availability, comparison, findings, preview, reasons
from warehouse.questions.comparison import Change, Moved
from warehouse.sealing import causes
from warehouse.seals import revisions

_COUNTS = ("new", "removed", "changed")
_COLUMNS = ("kind", "name", "before", "after", *_COUNTS, "effect", "detail")
_TODAYS = re.compile(r"(\d{4})(@today)?")


class Side(NamedTuple):
    label: str
    database: Database
    method: Method
    rate: Row
    is_today: bool

    @property
    def year(self) -> int:
        return int(self.rate["application_year"])


def _side(folder: DataFolder, today: Database, method: Method, name: str) -> Side:
    if year := _TODAYS.fullmatch(name):
        rate = availability.require_rate(today, method, int(year[1]))
        return Side(tr("{name} today", name=year[1]), today, method, rate, is_today=True)
    path = revisions.named(Transaction(folder), method.name, name)[-1]
    manifest = sealed.checked_manifest(path)
    parts = revisions.segments(manifest)
    part = parts.get(method.name) or next(iter(parts.values()))
    database = today.calculate(sealed.inputs(path, manifest))
    (method,) = (each for each in database.inputs.methods if each.name == part["method"])
    label = f"{part['application_year']}@r{part['revision']}"
    return Side(label, database, method, part["result"], is_today=False)


def _row(kind: str, name: str, **facts: object) -> Row:
    return dict.fromkeys(_COLUMNS) | {"kind": kind, "name": name} | facts


def _files(side: Side) -> dict[str, str]:
    used = side.database.files_used(side.method, side.year)
    return {file["sha256"]: f"{file['source']}:{file['name']}" for file in used}


def _input_changes(before: Side, after: Side) -> Iterator[Row]:
    old, new = _files(before), _files(after)
    for verb, files, others in ((tr("no longer used"), old, new), (tr("newly used"), new, old)):
        for digest in (each for each in files if each not in others):
            yield _row("file", files[digest], detail=f"{verb} {digest}")
    rest = after.rate["rate"] - before.rate["rate"]
    for cause in causes.between(before.database, after.database, before.method, before.year):
        rate = cause.rate(before.database, before.method, before.year) or {}
        alone = Moved(before.year, before.method, before.rate, rate)
        effect = None if alone.statuses[1:] else alone.change()
        why = (
            tr("it gives no rate without the other changes")
            if effect is None
            else alone.surprise(before.database)
        )
        is_of_one_row = cause.name in TABLES and sum(cause.counts.values()) == 1
        detail = ". ".join(filter(None, (cause.label * is_of_one_row, why))) or None
        yield _row("input", cause.name, **cause.counts, effect=effect, detail=detail)
        rest -= effect or 0
    if abs(rest) > comparison.SAME:
        detail = tr("the changes acting together, or a change in the code")
        yield _row("input", "interaction", effect=rest, detail=detail)


def _window_changes(before: Side, after: Side) -> Iterator[Row]:
    later = max(before, after, key=lambda side: (side.is_today, side.year))
    for move in preview.window_moves(later.database, later.method, before.year, after.year):
        leaving, entering = (preview.move_text(move, side) for side in ("leaving", "entering"))
        detail = tr("out: {leaving}; in: {entering}", leaving=leaving, entering=entering)
        yield _row(
            "window",
            move["parameter"],
            new=move["entering"],
            removed=move["leaving"],
            detail=detail,
        )


def _official(old: Row | None, new: Row | None) -> list[Row]:
    values = [row and row["wacc_after_tax"] for row in (old, new)]
    lines = [findings.official_text(row) for row in (old, new) if row]
    change = new["wacc_after_tax"] - old["wacc_after_tax"] if old and new else None
    facts = {"before": values[0], "after": values[1], "effect": change, "detail": "\n".join(lines)}
    return [_row("official", "wacc_after_tax", **facts)] if lines else []


def _explained(before: Side, after: Side, in_force: Row | None) -> tuple[str, float, list[Change]]:
    """What the first side is called, its rate, and each part in the difference. For two years in a
    row, it starts from the figures in force."""
    follows = after.year == before.year + 1
    since = (
        reasons.since_last_year(after.database, after.method, after.year, in_force)
        if follows
        else None
    )
    # A revision that is named is the start only if it is the one in force.
    if not since or not (
        before.is_today or abs(since.start + since.rest - before.rate["rate"]) < comparison.SAME
    ):
        moved = Moved(after.year, before.method, before.rate, after.rate)
        return before.label, before.rate["rate"], moved.components(after.database)
    changes = [Change(*each[:4], reasons.turnover(each)) for each in since.reasons]
    if since.is_official:
        is_rounding = abs(since.rest) <= reasons.MOST_ROUNDING
        why = (
            tr("the rate in force is rounded")
            if is_rounding
            else tr("its figures do not give its rate")
        )
        changes.append(Change("printed_rounding", None, None, since.rest, why))
    return tr("{year} in force", year=before.year), since.start, changes


def _text(labels: list[str], sides: list[Side], changes: list[Change], rows: list[Row]) -> str:
    def of_kind(kind: str) -> list[Row]:
        return [row for row in rows if row["kind"] == kind]

    facts = {
        output.word("status"): [output.word(side.rate["status"]) for side in sides],
        output.word("settled"): [side.rate.get("settled_years") or tr("none") for side in sides],
    }
    blocks = [row["detail"] for row in of_kind("official")]
    blocks.append(comparison.table(labels, changes, facts))
    if inputs := of_kind("input"):
        lines = (
            [
                row["name"],
                *("" if row[key] is None else str(row[key]) for key in _COUNTS),
                output.basis_points(row["effect"], 2),
                row["detail"] or "",
            ]
            for row in inputs
        )
        header = [tr("Input"), tr("New"), tr("Removed"), tr("Changed"), tr("Effect alone"), ""]
        blocks.append(output.Table(header, lines).text)
    for title, kind in ((tr("Last reference year's windows"), "window"), (tr("Files"), "file")):
        if listed := of_kind(kind):
            blocks.append(f"{title}\n" + "\n".join(f"  {r['name']}: {r['detail']}" for r in listed))
    return "\n\n".join(blocks if len(blocks) > 1 else [*blocks, tr("No input changed.")])


def _answer(today: Database | None, before: Side, after: Side) -> Answer:
    is_one_year = before.year == after.year
    old, new = (
        today.official(s.method, s.year) if today and not is_one_year else None
        for s in (before, after)
    )
    label, start, changes = _explained(before, after, old)
    rate = Change("wacc_after_tax", start, after.rate["rate"])
    rows = [
        *_official(old, new),
        *(
            _row(
                "component",
                c.name,
                before=c.before,
                after=c.after,
                effect=c.effect,
                detail=c.note or None,
            )
            for c in changes
        ),
        _row("rate", rate.name, before=start, after=rate.after, effect=after.rate["rate"] - start),
        *(_input_changes if is_one_year else _window_changes)(before, after),
    ]
    caveats = [*filter(None, [after.rate.get("caveat")])]
    text = _text([label, after.label], [before, after], [rate, *changes], rows)
    return Answer(rows, "\n\n".join([text, *caveats]), caveats=caveats)


def diff(folder: DataFolder, method: Method, first: str, second: str, say: Say) -> Answer:
    """Two sealed folders need no data folder."""
    needs_today = folder.exists or second == "today" or any(map(_TODAYS.fullmatch, (first, second)))
    with current.opened(folder, say) if needs_today else scratch() as today:
        before = _side(folder, today, method, first)
        name = str(before.year) if second == "today" else second
        after = _side(folder, today, catalog.method_named(before.method.name), name)
        if before.method.name != after.method.name:
            raise UsageError(
                tr(
                    "{first} is {first_method}, but {second} is {second_method}",
                    first=first,
                    first_method=before.method.name,
                    second=name,
                    second_method=after.method.name,
                )
            )
        return _answer(today if needs_today else None, before, after)
