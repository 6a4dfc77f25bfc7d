"""Two rates side by side: what changed in the inputs, and what each change did to the rate."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ingest.errors import UsageError, WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from transforms import catalog, models
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse import output
from warehouse.build import current
from warehouse.build.writer import rebuilt
from warehouse.database import Database, Row, recalculated
from warehouse.output import Answer
from warehouse.questions import availability, comparison, findings, preview, reasons
from warehouse.questions.comparison import Change
from warehouse.seals import revisions

_COLUMNS = ("kind", "name", "before", "after", "new", "removed", "changed", "effect", "detail")
# The staging tables of an input, where they are not the one of its name.
_TABLES = {
    "ntnb": ["ntnb_quotes"],
    "fred": ["fred_series"],
    "leverage": ["leverage", "sec_quarters"],
    "debentures": ["debentures", "registers", "cvm_series", "cvm_offerings"],
    "sealed_figures": [name for name in models.kept("staging") if name.startswith("sealed_")],
    "workbook": [name for name in models.kept("staging") if name.startswith("workbook_")],
}
_NEGLIGIBLE = 1e-12


@dataclass
class Side:
    label: str
    database: Database
    method: Method
    rate: Row
    is_today: bool

    @property
    def year(self) -> int:
        return int(self.rate["application_year"])


@contextmanager
def _side(folder: DataFolder, method: Method, name: str) -> Iterator[Side]:
    if re.fullmatch(r"\d{4}", name):
        with current.opened(folder, lambda _: None) as database:
            rate = availability.require_rate(database, method, int(name))
            yield Side(tr("{name} today", name=name), database, method, rate, is_today=True)
    else:
        with rebuilt(revisions.named(folder, method.name, name)[-1]) as (database, methods, whole):
            method = methods.get(method.name) or next(iter(methods.values()))
            sealed = revisions.segments(whole)[method.name]
            label = f"{sealed['application_year']}@r{sealed['revision']}"
            yield Side(label, database, method, sealed["result"], is_today=False)


def _row(kind: str, name: str, **facts: object) -> Row:
    return dict.fromkeys(_COLUMNS) | {"kind": kind, "name": name} | facts


def _inputs(side: Side, year: int) -> dict[str, dict[str, str | None]]:
    found: dict[str, dict[str, str | None]] = {}
    for row in side.database.ask("input_rows", method=side.method.name, year=year - 1):
        found.setdefault(row["input"], {})[row["key"]] = row["value"]
    return found


def _differs(old: str | None, new: str | None) -> bool:
    try:
        return abs(float(str(old)) - float(str(new))) > _NEGLIGIBLE
    except ValueError:
        return old != new


def _effect_alone(before: Side, method: Method, replaced: dict[str, Database]) -> float | None:
    with (
        suppress(WaccError),
        recalculated(before.database, [method], Scenario(), replaced) as mixed,
    ):
        rate = mixed.rate(method, before.year)
        if rate and rate["status"] == before.rate["status"]:
            return float(rate["rate"] - before.rate["rate"])
    return None


def _files(side: Side) -> dict[str, str]:
    used = side.database.files_used(side.method, side.year)
    return {file["sha256"]: f"{file['source']}:{file['name']}" for file in used}


def _input_changes(before: Side, after: Side) -> list[Row]:
    old, new = _files(before), _files(after)
    rows = [
        _row("file", name, detail=f"{verb} {digest}")
        for verb, files, others in ((tr("no longer used"), old, new), (tr("newly used"), new, old))
        for digest, name in files.items()
        if digest not in others
    ]
    # A publication holds only the files that it used, so with the same files no series has changed.
    inputs = [_inputs(side, before.year) for side in (before, after)]
    for name in inputs[0] | inputs[1] if rows else ["sealed_figures"]:
        was, now = (each.get(name, {}) for each in inputs)
        counts = {"new": len(now.keys() - was.keys()), "removed": len(was.keys() - now.keys())}
        counts["changed"] = sum(_differs(was[key], now[key]) for key in was.keys() & now.keys())
        if any(counts.values()):
            effect = _effect_alone(
                before, before.method, dict.fromkeys(_TABLES.get(name, [name]), after.database)
            )
            detail = tr("it gives no rate without the other changes") if effect is None else None
            rows.append(_row("input", name, **counts, effect=effect, detail=detail))
    if before.method.definition != after.method.definition:
        effect = _effect_alone(before, after.method, {})
        rows.append(
            _row("input", "method", effect=effect, detail=tr("the method's cited data changed"))
        )
    explained = sum(row["effect"] or 0 for row in rows)
    if abs(rest := after.rate["rate"] - before.rate["rate"] - explained) > _NEGLIGIBLE:
        detail = tr("the changes acting together, or a change in the code")
        rows.append(_row("input", "interaction", effect=rest, detail=detail))
    return rows


def _window_changes(before: Side, after: Side) -> list[Row]:
    later = max(before, after, key=lambda side: (side.is_today, side.year))
    return [
        _row(
            "window",
            move["parameter"],
            new=move["entering"],
            removed=move["leaving"],
            detail=tr(
                "out: {leaving}; in: {entering}",
                leaving=preview.move_text(move, "leaving"),
                entering=preview.move_text(move, "entering"),
            ),
        )
        for move in preview.window_moves(later.database, later.method, before.year, after.year)
    ]


def _official(folder: DataFolder, before: Side, after: Side) -> list[Row]:
    if not folder.warehouse.exists():
        return []
    with current.opened(folder, lambda _: None) as database:
        old, new = (database.official(side.method, side.year) for side in (before, after))
    values = [row and row["wacc_after_tax"] for row in (old, new)]
    lines = [findings.official_text(row) for row in (old, new) if row]
    change = new["wacc_after_tax"] - old["wacc_after_tax"] if old and new else None
    facts = {"before": values[0], "after": values[1], "effect": change, "detail": "\n".join(lines)}
    return [_row("official", "wacc_after_tax", **facts)] if lines else []


def _reasons(before: Side, after: Side, official: list[Row]) -> list[Row]:
    if after.year != before.year + 1:
        return []
    in_force = next((row["before"] for row in official), None)
    known = {"wacc_after_tax": in_force} if in_force else None
    change = reasons.since_last_year(after.database, after.method, after.year, known)
    if not change:
        return []
    rows = [
        _row("reason", each.parameter, before=each.before, after=each.after, effect=each.effect)
        | {"detail": reasons.detail(each)}
        for each in change.reasons
    ]
    is_rounding = abs(change.rest) <= reasons.MOST_ROUNDING
    why = (
        tr("the rate in force is rounded")
        if is_rounding
        else tr("its figures do not give its rate")
    )
    return (
        rows
        + [_row("reason", str(before.year), effect=change.rest, detail=why)] * change.is_official
    )


def _text(before: Side, after: Side, changes: list[Change], rows: list[Row]) -> str:
    def of_kind(kind: str) -> list[Row]:
        return [row for row in rows if row["kind"] == kind]

    facts = {
        output.word("status"): [output.word(side.rate["status"]) for side in (before, after)],
        output.word("settled"): [
            side.rate.get("settled_years") or tr("none") for side in (before, after)
        ],
    }
    blocks = []
    blocks += [row["detail"] for row in of_kind("official")]
    if why := of_kind("reason"):
        lines = (
            [catalog.label(r["name"]), output.basis_points(r["effect"]), r["detail"]] for r in why
        )
        heading = tr("Why it moved, from the figures in force for {year}", year=before.year)
        table = output.Table(["", tr("Effect"), ""], lines)
        blocks.append(f"{heading}\n{table.text}")
    for row in of_kind("official"):
        moved = output.basis_points(row["effect"])
        remark = tr(" (the rate in force moved by {moved})", moved=moved) if moved else ""
        blocks.append(tr("Recomputed{remark}:", remark=remark))
    rate = Change("wacc_after_tax", before.rate["rate"], after.rate["rate"])
    blocks.append(comparison.table([before.label, after.label], [rate, *changes], facts))
    if inputs := of_kind("input"):
        lines = (
            [
                row["name"],
                *(
                    "" if row[key] is None else str(row[key])
                    for key in ("new", "removed", "changed")
                ),
                output.basis_points(row["effect"]),
                row["detail"] or "",
            ]
            for row in inputs
        )
        blocks.append(
            output.Table(
                [tr("Input"), tr("New"), tr("Removed"), tr("Changed"), tr("Effect alone"), ""],
                lines,
            ).text
        )
    for title, kind in ((tr("Last reference year's windows"), "window"), (tr("Files"), "file")):
        if listed := of_kind(kind):
            blocks.append(f"{title}\n" + "\n".join(f"  {r['name']}: {r['detail']}" for r in listed))
    return "\n\n".join(blocks if len(blocks) > 1 else [*blocks, tr("No input changed.")])


def diff(folder: DataFolder, method: Method, first: str, second: str) -> Answer:
    with _side(folder, method, first) as before:
        name = str(before.year) if second == "today" else second
        with _side(folder, catalog.method_named(before.method.name), name) as after:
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
            old, new = before.rate["rate"], after.rate["rate"]
            official = _official(folder, before, after) if before.year != after.year else []
            changes = comparison.of_components(before.rate, after.rate, before.method.components)
            rows = [
                *official,
                *(
                    _row("component", c.name, before=c.before, after=c.after, effect=c.effect)
                    for c in changes
                ),
                _row("rate", "wacc_after_tax", before=old, after=new, effect=new - old),
                *(_input_changes if before.year == after.year else _window_changes)(before, after),
                *_reasons(before, after, official),
            ]
            caveats = [*filter(None, [after.rate.get("caveat")])]
            return Answer(
                rows, "\n\n".join([_text(before, after, changes, rows), *caveats]), caveats=caveats
            )
