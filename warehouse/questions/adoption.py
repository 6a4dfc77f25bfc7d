"""ANEEL's workbook beside our own seal of the same year, debenture by debenture."""

from ingest.translation import tr
from warehouse import output
from warehouse.database import Database, Row


def _table(differences: list[Row]) -> str:
    lines = (
        [
            *(row[name] for name in ("method", "parameter", "subject")),
            *(output.figure(row["parameter"], row[side], 4) or "out" for side in ("used", "other")),
        ]
        for row in differences
    )
    header = [tr("Segment"), tr("Figure"), tr("Year or debenture"), tr("Sealed"), "ANEEL"]
    return output.Table(header, lines, figure_columns=[3, 4]).text


def differences(database: Database) -> str:
    """Nothing, unless the workbook covers a year that we sealed."""
    sealed = database.column("SELECT application_year FROM seals_in_force")
    workbook_year = max(database.column("SELECT edition FROM workbook_edition"), default=0)
    if not sealed or workbook_year < min(sealed):
        return ""
    ahead = database.under(through_year=max(sealed))
    rows = ahead.ask("seal_differences", year=max(sealed) + 1)
    if not rows:
        return tr("The workbook agrees with your seals, in every figure and every debenture.")
    commands = tr(" and ").join(
        tr('`wacc withdraw {seal} --reason "WHY"`', seal=seal)
        for seal in sorted({row["seal"] for row in rows})
    )
    return tr(
        "\nThe workbook differs from what you sealed:\n{rows}\nYour seal stays in force, and "
        "these differences block the next dispatch. To adopt ANEEL's figures, run {commands}. To "
        "keep yours, justify them in next year's worksheet.",
        rows=_table(rows),
        commands=commands,
    )
