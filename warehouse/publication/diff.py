"""Two rates side by side: what changed in the inputs, and what each change did to the rate."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ingest.errors import UsageError, WaccError
from ingest.store.folder import DataFolder
from transforms import catalog, engine, models
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse import current, output
from warehouse.build.writer import rebuilt
from warehouse.database import Database, Row, recalculated, scratch
from warehouse.output import Answer
from warehouse.questions import availability, findings, preview
from warehouse.seals import revisions

_COLUMNS = ("kind", "name", "before", "after", "new", "removed", "changed", "effect", "detail")
# Each input as (key, values). Prices are compared as returns: their levels move at every dividend.
_INPUTS = {
    "ntnb": "SELECT (date, maturity), (buy_rate, sell_rate) FROM ntnb_quotes WHERE date <= $1",
    "fred": "SELECT date, value FROM fred_series WHERE series = 'DGS10' AND date <= $1",
    "prices": "SELECT (ticker, week_end), weekly_return FROM weekly_returns "
    "WHERE week_end <= $1 AND weekly_return IS NOT NULL",
    "leverage": "SELECT (ticker, date), net_debt / market_cap FROM leverage WHERE date <= $1",
    "utilities": "SELECT (ticker, year), td_share FROM utilities WHERE year <= year($1)",
    "debentures": 'SELECT (code, cnpj), (issue_date, maturity_date, "index", index_share, spread, '
    "incentivised, stated_real_yield) FROM debentures WHERE issue_date <= $1",
    "concession_holders": "SELECT cnpj, true FROM concession_holders WHERE $1 IS NOT NULL",
    "issuers": "SELECT cnpj, (transmission, segment) FROM issuers WHERE $1 IS NOT NULL",
    "curves": "SELECT (code, curve), rate FROM debenture_curves "
    "SEMI JOIN (FROM debenture_sample WHERE included) USING (method, code) "
    "WHERE method = $2 AND curve_date <= $1",
    "issuance_costs": "SELECT code, (amount, cost) FROM issuance_costs WHERE $1 IS NOT NULL",
    "sample_decisions": "SELECT code, segment FROM sample_decisions WHERE $1 IS NOT NULL",
    "workbook": "SELECT concat(basis, year, parameter), value FROM workbook_figures "
    "WHERE year <= year($1) UNION ALL SELECT concat(code, sheet_row), real_yield "
    "FROM workbook_debentures WHERE issue_year <= year($1) UNION ALL "
    "SELECT concat('cost', code, sheet_row), cost_share FROM workbook_costs WHERE issue_date <= $1",
    "sealed_figures": "SELECT (reference_year, parameter), value FROM settled_parameters "
    "WHERE method = $2 AND settled_by = 'seal' AND reference_year < year($1) "
    "AND since <= year($1) + 1 AND reference_year > year($1) - 5",
    "overrides": "SELECT (basis, year, parameter), value FROM overrides "
    "WHERE method = $2 AND year <= year($1) + (basis = 'application')::INTEGER",
}
# The staging tables of an input, where they are not the one of its name.
_TABLES = {
    "ntnb": ["ntnb_quotes"],
    "fred": ["fred_series"],
    "leverage": ["leverage", "sec_quarters"],
    "debentures": ["debentures", "registers"],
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
            yield Side(f"{name} today", database, method, rate, is_today=True)
    else:
        with rebuilt(revisions.named(folder, method.name, name)[-1]) as (database, methods, whole):
            method = methods.get(method.name) or next(iter(methods.values()))
            sealed = revisions.segments(whole)[method.name]
            label = f"{sealed['application_year']}@r{sealed['revision']}"
            yield Side(label, database, method, sealed["result"], is_today=False)


def _row(kind: str, name: str, **facts: object) -> Row:
    return dict.fromkeys(_COLUMNS) | {"kind": kind, "name": name} | facts


def _counts(before: Side, after: Side, query: str) -> dict[str, int]:
    arguments = [f"{before.year - 1}-12-31", before.method.name][: 1 + ("$2" in query)]
    old, new = (
        dict(
            side.database.connection.execute(query.replace("$1", "$1::DATE"), arguments).fetchall()
        )
        for side in (before, after)
    )

    def differs(key: object) -> bool:
        if isinstance(old[key], float) and isinstance(new[key], float):
            return bool(abs(old[key] - new[key]) > _NEGLIGIBLE)
        return bool(old[key] != new[key])

    return {
        "new": len(new.keys() - old.keys()),
        "removed": len(old.keys() - new.keys()),
        "changed": sum(map(differs, old.keys() & new.keys())),
    }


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
        for verb, files, others in (("no longer used", old, new), ("newly used", new, old))
        for digest, name in files.items()
        if digest not in others
    ]
    # A publication holds only the files that it used, so with the same files no series has changed.
    for name in _INPUTS if rows else ["sealed_figures"]:
        if any((counts := _counts(before, after, _INPUTS[name])).values()):
            effect = _effect_alone(
                before, before.method, dict.fromkeys(_TABLES.get(name, [name]), after.database)
            )
            detail = "it gives no rate without the other changes" if effect is None else None
            rows.append(_row("input", name, **counts, effect=effect, detail=detail))
    if before.method.definition != after.method.definition:
        effect = _effect_alone(before, after.method, {})
        rows.append(
            _row("input", "method", effect=effect, detail="the method's cited data changed")
        )
    explained = sum(row["effect"] or 0 for row in rows)
    if abs(rest := after.rate["rate"] - before.rate["rate"] - explained) > _NEGLIGIBLE:
        detail = "the changes acting together, or a change in the code"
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
            detail=f"out: {preview.move_text(move, 'leaving')}; "
            f"in: {preview.move_text(move, 'entering')}",
        )
        for move in preview.window_moves(later.database, later.method, before.year, after.year)
    ]


def _component_changes(before: Side, after: Side) -> list[Row]:
    old, new = (
        {name: side.rate[name] for name in side.method.components} for side in (before, after)
    )
    with scratch() as database:
        database.connection.execute(models.macros("formulas"))
        (effects,) = engine.attribute(database.connection, [(old, new)])
    return [_row("component", n, before=old[n], after=new[n], effect=effects[n]) for n in old]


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


def _text(before: Side, after: Side, rows: list[Row]) -> str:
    def of_kind(*kinds: str) -> list[Row]:
        return [row for row in rows if row["kind"] in kinds]

    figures = (
        [
            row["name"],
            *(output.figure(row["name"], row[side], 4) for side in ("before", "after")),
            output.basis_points(row["effect"]),
        ]
        for row in of_kind("component", "rate")
    )
    status = ["status", before.rate["status"], after.rate["status"], ""]
    settled = [
        "settled",
        *(side.rate.get("settled_years") or "none" for side in (before, after)),
        "",
    ]
    blocks = [
        f"{row['detail']}\n\nRecomputed"
        + f" (the rate in force moved by {output.basis_points(row['effect'])})"
        * (row["effect"] is not None)
        + ":"
        for row in of_kind("official")
    ]
    blocks += [
        output.aligned(["", before.label, after.label, "Effect"], [*figures, status, settled])
    ]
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
            output.aligned(["Input", "New", "Removed", "Changed", "Effect alone", ""], lines)
        )
    for title, kind in (("Last reference year's windows", "window"), ("Files", "file")):
        if listed := of_kind(kind):
            blocks.append(f"{title}\n" + "\n".join(f"  {r['name']}: {r['detail']}" for r in listed))
    return "\n\n".join(blocks if len(blocks) > 1 else [*blocks, "No input changed."])


def diff(folder: DataFolder, method: Method, first: str, second: str) -> Answer:
    with _side(folder, method, first) as before:
        name = str(before.year) if second == "today" else second
        with _side(folder, catalog.method_named(before.method.name), name) as after:
            if before.method.name != after.method.name:
                raise UsageError(
                    f"{first} is {before.method.name}, but {name} is {after.method.name}"
                )
            old, new = before.rate["rate"], after.rate["rate"]
            official = _official(folder, before, after) if before.year != after.year else []
            rows = [
                *official,
                *_component_changes(before, after),
                _row("rate", "wacc_after_tax", before=old, after=new, effect=new - old),
                *(_input_changes if before.year == after.year else _window_changes)(before, after),
            ]
            caveats = [*filter(None, [after.rate.get("caveat")])]
            return Answer(
                rows, "\n\n".join([_text(before, after, rows), *caveats]), caveats=caveats
            )
