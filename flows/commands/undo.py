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
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms.catalog import method_called, method_named
from warehouse.database import open_warehouse
from warehouse.questions import findings, movement
from warehouse.seals import revisions, withdrawal
from warehouse.seals.revisions import Revision


def _method_name(arguments: Namespace) -> str | None:
    if arguments.method and not withdrawal.is_seal_name(arguments.snapshot_id):
        raise UsageError("--method chooses among the seals of a year, and is not for a file")
    return method_called(arguments.method).name if arguments.method else None


def _say_what_is_in_force(folder: DataFolder, changed: list[Revision]) -> None:
    """Builds first: until then, the warehouse would still give the old rate as the one in force."""
    rebuild(folder)
    year = changed[0].year
    with open_warehouse(folder) as database:
        for name in dict.fromkeys(name for each in changed for name in each.methods):
            official = database.official(method_named(name), year)
            nothing = f"No rate is in force for {year}."
            print(
                f"  {method_named(name).title_word}: "
                f"{findings.official_text(official) if official else nothing}"
            )


def _withdraw_seal(folder: DataFolder, name: str, reason: str, method: str | None) -> None:
    withdrawn = withdrawal.withdraw(folder, name, reason, method)
    for each in withdrawn:
        print(f"Withdrew {each.place}. Its files stay, and it still verifies.")
    print(f"To put it back in force: wacc restore {withdrawn[0].name}")
    print(
        "The overrides, decisions and justifications that were made for it are still in force. "
        f"`wacc show {withdrawn[0].year}` lists them, and `wacc withdraw` takes out their files."
    )
    for later in revisions.resting_on(revisions.every(folder), withdrawn):
        print(
            f"{later.place} rests on it. That seal stays in force as it is, until you rectify or "
            f"withdraw {later.name}."
        )
    _say_what_is_in_force(folder, withdrawn)


def _withdraw_file(folder: DataFolder, identifier: str, reason: str) -> None:
    from ingest.upkeep import undo

    snapshot = undo.withdraw(folder, identifier, reason)
    print(f"Withdrew {snapshot.label}. Its bytes are kept: wacc restore {snapshot.id}")
    if snapshot.subject in in_force.TABLE_NAMES:
        now = in_force.tables(folder).get(snapshot.subject)
        print(f"The {snapshot.subject} table in force is now: {now or 'none'}.")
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
        print(f"Restored {each.place}.")
    _say_what_is_in_force(folder, restored)


def _restore_file(folder: DataFolder, identifier: str) -> None:
    from ingest.upkeep import undo

    before = in_force.readable_snapshots(folder)
    snapshot = undo.restore(folder, identifier)
    print(f"Restored {snapshot.label}.")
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
    both = "both segments"
    summary = "take a file or a seal out of force, without deleting it"
    taking_out = commands.add(withdraw, summary, "method", default_method=both)
    taking_out.add_argument("--reason", metavar="TEXT", required=True, help="why; it is recorded")
    summary = "put a withdrawn file or seal back in force"
    for sub in (taking_out, commands.add(restore, summary, "method", default_method=both)):
        sub.add_argument(
            "snapshot_id",
            metavar="SNAPSHOT_ID|YEAR@rN",
            help="a file's identifier, as `wacc add` prints it, or a seal, such as 2027@r1",
        )
