"""Taking a file or a seal out of force, and putting it back."""

from argparse import Namespace
from collections.abc import Iterator

from flows import console
from flows.commands.common import folder_of, reason_of
from flows.commands.data import standing_lines
from flows.commands.options import Commands
from flows.steps import reports
from ingest.errors import UsageError
from ingest.store.analyst_tables import TABLES
from ingest.store.folder import INPUTS
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms.catalog import method_called, method_named
from warehouse.changes import withdrawal
from warehouse.changes.update import updating
from warehouse.database import Database
from warehouse.questions import findings, movement
from warehouse.seals import revisions
from warehouse.seals.revisions import Revision


def _file_lines(transaction: Transaction, identifier: str, reason: str | None) -> Iterator[str]:
    file = withdrawal.of_file(transaction, identifier, reason)
    if reason:
        yield tr(
            "Withdrew {label}. Its bytes are kept: wacc restore {id}", label=file.label, id=file.id
        )
    else:
        yield tr("Restored {label}.", label=file.label)
    if file.subject in TABLES:
        now = transaction.state.table(file.subject).whole
        yield tr(
            "The {subject} table in force is now: {now}.",
            subject=file.subject,
            now=now.id if now else tr("none"),
        )
    elif not reason and file.source != INPUTS:
        yield from standing_lines(transaction, file, transaction.before.in_force())


def _seal_lines(
    transaction: Transaction, changed: list[Revision], reason: str | None
) -> Iterator[str]:
    if not reason:
        yield from (tr("Restored {place}.", place=each.place) for each in changed)
        return
    for each in changed:
        yield tr("Withdrew {place}. Its files stay, and it still verifies.", place=each.place)
    yield tr("To put it back in force: wacc restore {name}", name=changed[0].name)
    yield tr(
        "The overrides, decisions and justifications that were made for it are still in "
        "force. `wacc show {year}@today` lists them, and `wacc withdraw` takes out their files.",
        year=changed[0].year,
    )
    for later in revisions.resting_on(revisions.every(transaction), changed):
        yield tr(
            "{place} rests on it. That seal stays in force as it is, until you rectify or "
            "withdraw {name}.",
            place=later.place,
            name=later.name,
        )


def _in_force_lines(database: Database, changed: list[Revision]) -> Iterator[str]:
    for method in map(method_named, dict.fromkeys(n for each in changed for n in each.methods)):
        official = database.official(method, changed[0].year)
        nothing = tr("No rate is in force for {year}.", year=changed[0].year)
        yield f"  {method.title_word}: {findings.official_text(official) if official else nothing}"


def _change(arguments: Namespace, reason: str | None) -> None:
    """With no reason, it restores."""
    name, is_a_seal = arguments.snapshot_id, withdrawal.is_seal_name(arguments.snapshot_id)
    if arguments.method and not is_a_seal:
        raise UsageError(tr("--method chooses among the seals of a year, and is not for a file"))
    method = method_called(arguments.method).name if arguments.method else None
    with updating(folder_of(arguments), console.progress) as update:
        transaction, before = update.transaction, update.before if update.gave_rates else None
        seals = withdrawal.of_seals(transaction, name, method, reason) if is_a_seal else []
        lines = [
            *(
                _seal_lines(transaction, seals, reason)
                if seals
                else _file_lines(transaction, name, reason)
            )
        ]
        after = update.commit(arguments.command)
        print("\n".join([*lines, *_in_force_lines(after, seals), movement.text(before, after)]))
        if seals:
            reports.write_sealed_texts(update.folder, after, seals[0].year, console.progress)


def withdraw(arguments: Namespace) -> None:
    _change(arguments, reason_of(arguments.reason, "--reason"))


def restore(arguments: Namespace) -> None:
    _change(arguments, None)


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
