"""What the analyst set, decided or typed: the figure that each entry replaces, and its effect."""

from transforms import catalog
from transforms.wording import ENGLISH, both_effects
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import findings, new_firms

# For each table, the findings that are about its rows.
_ABOUT = {
    "overrides": ("odd_override", "override_idle", "override_unused"),
    "sample_decisions": ("against_rule", "unused_decisions", "rows_elsewhere"),
    "debentures": ("typed_against_register", "rows_overruled", "rows_elsewhere"),
    "issuance_costs": ("odd_costs", "unused_costs", "rows_elsewhere"),
    "utilities": ("equal_weights", "utilities_partial"),
}
_ABOUT_ANY_TABLE = ("contradicts_seal", "contradicts_workbook", "rows_dropped")
_WHOLE_TABLES = {
    "asset_shares": "asset shares of {count:one firm|# firms}",
    "own_leverage": "leverage of {count:one quarter|# quarters}",
    "own_curves": "curves of {count:one debenture|# debentures}",
}
_ENTRY_NAMES = {"typed_series": "typed debenture"}
# More entries of one batch than this share a line. The table hand_entries has each.
_MOST_ALONE = 8


def _effect(row: Row, column: str) -> str:
    effect, this_year = row[column], row[f"{column}_this_year"]
    return "" if effect is None else both_effects(ENGLISH, effect, this_year, "later ")


def _entry_name(row: Row) -> str:
    entry: str = row["entry"]
    return _ENTRY_NAMES.get(entry, entry.replace("_", " "))


def _line(row: Row) -> list[str]:
    if row["entry"] in _WHOLE_TABLES:
        name = ENGLISH.format(_WHOLE_TABLES[row["entry"]], count=int(row["subject"]))
        return [name, "", "", _effect(row, "effect")]
    nothing = "nothing" if row["entry"] == "override" else "out"
    value, replaces = (output.figure(row["parameter"], row[n], 4) for n in ("value", "replaces"))
    if row["segment"]:
        value, replaces = row["segment"], "the usual rule"
    return [
        f"{_entry_name(row)} {row['parameter']} {row['subject']}",
        value or nothing,
        "(confirmed)" if row["is_confirmation"] else replaces or nothing,
        _effect(row, "effect"),
    ]


def table(entries: list[Row]) -> str:
    batches: dict[tuple[str, int], list[Row]] = {}
    for row in entries:
        rate = f"{catalog.method_named(row['method']).title_word} {row['application_year']}"
        batches.setdefault((rate, row["batch"]), []).append(row)
    lines = []
    for (rate, _), rows in batches.items():
        if len(rows) <= _MOST_ALONE:
            lines += [[rate, *_line(row)] for row in rows]
        if len(rows) > 1:
            together = f"{len(rows)} x {_entry_name(rows[0])}, together"
            lines.append([rate, together, "", "", _effect(rows[0], "joint_effect")])
    header = ["Rate", "Entry by hand", "Value", "In place of", "Effect"]
    return output.Table(header, lines).text if lines else ""


def remarks(database: Database, name: str) -> str:
    """The findings about the rows of that table."""
    if name not in _ABOUT:
        return ""
    found = database.ask("open_findings", codes=[*_ABOUT[name], *_ABOUT_ANY_TABLE])
    to_fetch = new_firms.waiting(database).text if name == "utilities" else ""
    return "\n".join(
        filter(None, (output.bullets(dict.fromkeys(map(findings.line, found))), to_fetch))
    )
