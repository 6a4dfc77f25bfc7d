"""What the analyst set, decided or typed: the figure that each entry replaces, and its effect."""

from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from warehouse import output
from warehouse.build.builder import staged
from warehouse.database import Row
from warehouse.questions import findings

# For each table: its kind of entry in hand_entries, and the findings that are about its rows.
_ABOUT = {
    "overrides": ("override", "odd_override", "override_idle", "override_unused"),
    "sample_decisions": ("decision", "against_rule", "unused_decisions", "rows_elsewhere"),
    "debentures": ("typed_series", "typed_against_register", "rows_overruled", "rows_elsewhere"),
    "issuance_costs": (None, "odd_costs", "unused_costs", "rows_elsewhere"),
    "utilities": (None, "equal_weights", "utilities_partial"),
}


def table(entries: list[Row]) -> str:
    def figure(row: Row, side: str) -> str:
        nothing = "nothing" if row["entry"] == "override" else "out"
        return output.figure(row["parameter"], row[side], 4) or nothing

    lines = (
        [
            f"{row['method']} {row['application_year']}",
            f"{row['entry'].replace('_', ' ')} {row['parameter']} {row['subject']}",
            *(figure(row, side) for side in ("value", "replaces")),
            output.basis_points(row["effect"]),
        ]
        for row in entries
    )
    header = ["Rate", "Entry by hand", "Value", "In place of", "Effect"]
    return output.Table(header, lines).text * bool(entries)


def after_adding(folder: DataFolder, name: str) -> str:
    """What that table now does to the rates. Needs the folder's lock."""
    if name not in _ABOUT:
        return ""
    entry, *codes = _ABOUT[name]
    try:
        pending.land(folder)
        with staged(folder, catalog.rolling_methods()) as database:
            priced = database.ask("newest_entries", entry=entry)
            found = database.ask("open_findings", codes=[*codes, "contradicts_seal"])
    except WaccError as error:
        return f"  With this table the rate cannot be computed: {error}\n"
    said = output.bullets(dict.fromkeys(map(findings.line, found)))
    return "".join(f"{block}\n" for block in (table(priced), said) if block)
