"""ANEEL's workbook beside our own seal of the same year, debenture by debenture."""

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from transforms.scenario import Scenario
from warehouse import output
from warehouse.build.builder import staged
from warehouse.database import Row
from warehouse.seals import revisions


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


def differences(folder: DataFolder) -> str:
    """Nothing, unless the workbook covers a year that we sealed. Needs the folder's lock."""
    in_force = revisions.in_force(revisions.every(folder))
    sealed = [year for (_, year), revision in in_force.items() if revision.fixes_the_rate]
    if not sealed:
        return ""
    try:
        pending.land(folder)
        scenario = Scenario(through_year=max(sealed))
        with staged(folder, catalog.rolling_methods(), scenario) as database:
            workbook_year = max(database.column("SELECT edition FROM workbook_edition"), default=0)
            if workbook_year < min(sealed):
                return ""
            rows = database.ask("seal_differences", year=max(sealed) + 1)
    except WaccError as error:
        return tr("The workbook could not be compared with your seals: {error}\n", error=error)
    if not rows:
        return tr("The workbook agrees with your seals, in every figure and every debenture.\n")
    commands = tr(" and ").join(
        tr('`wacc withdraw {seal} --reason "WHY"`', seal=seal)
        for seal in sorted({row["seal"] for row in rows})
    )
    return tr(
        "\nThe workbook differs from what you sealed:\n{rows}\nYour seal stays in force, and "
        "these differences block the next dispatch. To adopt ANEEL's figures, run {commands}. To "
        "keep yours, justify them in next year's worksheet.\n",
        rows=_table(rows),
        commands=commands,
    )
