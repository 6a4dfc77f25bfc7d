"""Taking a file or a seal out of force, and putting it back.

The parsers are imported late, so that the other commands start without pandas.
"""

from argparse import Namespace

from flows import console
from flows.commands.common import THEN_BUILD, folder_of, reason_of
from flows.commands.data import say_standing
from flows.commands.options import Commands
from flows.steps.building import rebuild
from ingest.analyst import in_force
from ingest.errors import UsageError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms.catalog import method_called, method_named
from warehouse.database import open_warehouse
from warehouse.questions import findings, movement
from warehouse.seals import revisions, withdrawal
from warehouse.seals.revisions import Revision


def _method_name(arguments: Namespace) -> str | None:
    if arguments.method and not withdrawal.is_seal_name(arguments.snapshot_id):
        raise UsageError(tr("--method chooses among the seals of a year, and is not for a file"))
    return method_called(arguments.method).name if arguments.method else None


def _say_what_is_in_force(folder: DataFolder, changed: list[Revision]) -> None:
    """Builds first: until then, the warehouse would still give the old rate as the one in force."""
    rebuild(folder)
    year = changed[0].year
    with open_warehouse(folder) as database:
        for name in dict.fromkeys(name for each in changed for name in each.methods):
            official = database.official(method_named(name), year)
            nothing = tr("No rate is in force for {year}.", year=year)
            print(
                f"  {method_named(name).title_word}: "
                f"{findings.official_text(official) if official else nothing}"
            )


def _withdraw_seal(folder: DataFolder, name: str, reason: str, method: str | None) -> None:
    withdrawn = withdrawal.withdraw(folder, name, reason, method)
    for each in withdrawn:
        print(tr("Withdrew {place}. Its files stay, and it still verifies.", place=each.place))
    print(tr("To put it back in force: wacc restore {name}", name=withdrawn[0].name))
    print(
        tr(
            "The overrides, decisions and justifications that were made for it are still in "
            "force. `wacc show {year}` lists them, and `wacc withdraw` takes out their files.",
            year=withdrawn[0].year,
        )
    )
    for later in revisions.resting_on(revisions.every(folder), withdrawn):
        print(
            tr(
                "{place} rests on it. That seal stays in force as it is, until you rectify or "
                "withdraw {name}.",
                place=later.place,
                name=later.name,
            )
        )
    _say_what_is_in_force(folder, withdrawn)


def _withdraw_file(folder: DataFolder, identifier: str, reason: str) -> None:
    from ingest.upkeep import undo

    snapshot = undo.withdraw(folder, identifier, reason)
    print(
        tr(
            "Withdrew {label}. Its bytes are kept: wacc restore {id}",
            label=snapshot.label,
            id=snapshot.id,
        )
    )
    if snapshot.subject in in_force.TABLE_NAMES:
        now = in_force.tables(folder).get(snapshot.subject)
        print(
            tr(
                "The {subject} table in force is now: {now}.",
                subject=snapshot.subject,
                now=now or tr("none"),
            )
        )
    console.progress(THEN_BUILD)


def withdraw(arguments: Namespace) -> None:
    folder, reason = folder_of(arguments), reason_of(arguments.reason, "--reason")
    name, method = arguments.snapshot_id, _method_name(arguments)
    with folder.writing(console.progress):
        pending.migrate(folder, console.progress)
        rates = movement.before(folder)
        if withdrawal.is_seal_name(name):
            _withdraw_seal(folder, name, reason, method)
        else:
            _withdraw_file(folder, name, reason)
        print(movement.since(folder, rates))


def _restore_seal(folder: DataFolder, name: str, method: str | None) -> None:
    restored = withdrawal.restore(folder, name, method)
    for each in restored:
        print(tr("Restored {place}.", place=each.place))
    _say_what_is_in_force(folder, restored)


def _restore_file(folder: DataFolder, identifier: str) -> None:
    from ingest.upkeep import undo

    before = in_force.readable_snapshots(folder)
    snapshot = undo.restore(folder, identifier)
    print(tr("Restored {label}.", label=snapshot.label))
    if snapshot.subject != in_force.DELIVERY:
        say_standing(folder, snapshot, before)
    console.progress(THEN_BUILD)


def restore(arguments: Namespace) -> None:
    folder, name, method = folder_of(arguments), arguments.snapshot_id, _method_name(arguments)
    with folder.writing(console.progress):
        rates = movement.before(folder)
        if withdrawal.is_seal_name(name):
            _restore_seal(folder, name, method)
        else:
            _restore_file(folder, name)
        print(movement.since(folder, rates))


def register(commands: Commands) -> None:
    both = tr("both segments")
    summary = tr("take a file or a seal out of force, without deleting it")
    taking_out = commands.add(withdraw, summary, "method", default_method=both)
    taking_out.add_argument(
        "--reason", metavar="TEXT", required=True, help=tr("why; it is recorded")
    )
    summary = tr("put a withdrawn file or seal back in force")
    for sub in (taking_out, commands.add(restore, summary, "method", default_method=both)):
        sub.add_argument(
            "snapshot_id",
            metavar="SNAPSHOT_ID|YEAR@rN",
            help=tr("a file's identifier, as `wacc add` prints it, or a seal, such as 2027@r1"),
        )
