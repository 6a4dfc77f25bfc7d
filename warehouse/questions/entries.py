"""What the analyst set, decided or typed: the figure that each entry replaces, and its effect."""

from ingest.translation import tr
from transforms import catalog, formatting
from transforms.finding_texts import both_effects
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import findings, new_firms

# For each table, the findings that are about its rows.
_ABOUT = {
    "overrides": ("odd_override", "override_idle", "override_unused"),
    "sample_decisions": ("against_rule", "entry_unused"),
    "debentures": ("typed_against_register", "entry_unused"),
    "issuance_costs": ("odd_costs", "entry_unused"),
    "leverage": ("odd_leverage", "entry_unused"),
    "utilities": ("equal_weights", "firms_left_out"),
}
_ABOUT_ANY_TABLE = ("contradicts_seal", "contradicts_workbook")
_WHOLE_TABLES = {
    "asset_shares": tr("firms with asset shares"),
    "own_leverage": tr("quarters with own leverage"),
    "own_curves": tr("debentures with own curves"),
}
_ENTRY_NAMES = {
    "typed_series": tr("typed debenture"),
    "typed_cost": tr("typed cost"),
    "decision": tr("decision"),
    "firm_decision": tr("firm taken out"),
    "issuer_ruling": tr("issuer ruling"),
}
# More entries of one batch than this share a line. The table hand_entries has each.
_MOST_ALONE = 8


def _effect(row: Row, column: str) -> str:
    effect, this_year = row[column], row[f"{column}_this_year"]
    return (
        "" if effect is None else both_effects(formatting.spoken(), effect, this_year, tr("later "))
    )


def _entry_name(row: Row) -> str:
    entry: str = row["entry"]
    return _ENTRY_NAMES.get(entry, output.word(entry))


def _line(row: Row) -> list[str]:
    if row["entry"] in _WHOLE_TABLES:
        name = f"{_WHOLE_TABLES[row['entry']]}: {row['subject']}"
        return [name, "", "", _effect(row, "effect")]
    nothing = output.word("nothing" if row["entry"] == "override" else "out")
    value, replaces = (output.figure(row["parameter"], row[n], 4) for n in ("value", "replaces"))
    if row["segment"]:
        value, replaces = row["segment"], tr("the usual rule")
    return [
        f"{_entry_name(row)} {catalog.label(row['parameter'])} {row['subject']}",
        value or nothing,
        tr("(confirmed)") if row["is_confirmation"] else replaces or nothing,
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
            together = tr("{count} x {rows}, together", count=len(rows), rows=_entry_name(rows[0]))
            lines.append([rate, together, "", "", _effect(rows[0], "joint_effect")])
    header = [tr("Rate"), tr("Entry by hand"), tr("Value"), tr("In place of"), tr("Effect")]
    return output.Table(header, lines).text if lines else ""


def remarks(database: Database, name: str) -> str:
    """The findings about the rows of that table."""
    if name == "acts":  # they are of years that are no longer open
        found = database.rows("FROM findings WHERE code = 'act_differs'")
        return output.bullets(dict.fromkeys(map(findings.line, found)))
    if name not in _ABOUT:
        return ""
    found = database.ask("open_findings", codes=[*_ABOUT[name], *_ABOUT_ANY_TABLE])
    to_fetch = new_firms.waiting(database).text if name == "utilities" else ""
    # The open year is not the one that moved when a sealed year is being rectified.
    heading = tr("Findings on the rate of {year}:", year=found[0]["year"]) if found else ""
    lines = output.bullets(dict.fromkeys(map(findings.line, found)))
    return "\n".join(filter(None, (heading, lines, to_fetch)))
