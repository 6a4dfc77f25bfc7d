"""Taking a file or a seal out of force. With no reason, each function puts it back instead."""

import re

from ingest.errors import UsageError, WaccError, unknown
from ingest.store.archive import Snapshot
from ingest.store.log import Step
from ingest.store.transaction import Transaction
from ingest.translation import tr
from warehouse.seals import revisions
from warehouse.seals.revisions import Revision

_SHORTEST_IDENTIFIER = 6


def is_seal_name(name: str) -> bool:
    return bool(re.fullmatch(r"\d{4}(@.*)?", name.strip()))


def _step(reason: str | None, **target: str) -> Step:
    return (
        {"do": "withdrawn", "reason": reason, **target} if reason else {"do": "restored", **target}
    )


def _nothing_to_do(name: str, withdrawn: str | None) -> WaccError:
    if withdrawn:
        return WaccError(
            tr("{name} is already withdrawn: {withdrawn}", name=name, withdrawn=withdrawn)
        )
    return WaccError(tr("{name} is not withdrawn.", name=name))


def of_file(transaction: Transaction, identifier: str, reason: str | None) -> Snapshot:
    """The same bytes may be stored under two sources, and then the later goes first."""
    wanted = identifier.strip().lower()
    found = [each for each in transaction.state.accepted() if each.id.startswith(wanted)]
    if len(wanted) < _SHORTEST_IDENTIFIER or len({each.id for each in found}) != 1:
        raise UsageError(
            tr(
                "no stored file has the identifier '{identifier}'. To list them: wacc sql \"SELECT "
                'snapshot_id, source, name, fetched_at, withdrawn FROM snapshots"',
                identifier=identifier,
            )
        )
    if not (chosen := [each for each in found if bool(each.withdrawn) != bool(reason)]):
        raise _nothing_to_do(found[0].label, found[0].withdrawn)
    file = max(chosen, key=lambda each: each.fetched_at)
    transaction.do(_step(reason, file=file.key))
    return file


def of_seals(
    transaction: Transaction, name: str, method: str | None, reason: str | None
) -> list[Revision]:
    """Two publications have one name if each segment was sealed alone."""
    year, _, revision = name.strip().lower().partition("@")
    of_year = [
        each
        for each in revisions.every(transaction)
        if each.year == int(year) and (method is None or method in each.methods)
    ]
    if not of_year:
        raise WaccError(
            tr("{year} has not been published in {root}.", year=year, root=transaction.folder.root)
        )
    valid = list(dict.fromkeys(each.name for each in of_year))
    if not revision:
        raise UsageError(tr("name the revision too: {valid}", valid=", ".join(valid)))
    wanted = valid[-1] if revision == "latest" else f"{year}@r{revision.removeprefix('r')}"
    if not (named := [each for each in of_year if each.name == wanted]):
        raise unknown("revision", name, valid)
    if not (chosen := [each for each in named if bool(each.withdrawn) != bool(reason)]):
        raise _nothing_to_do(wanted, named[0].withdrawn)
    transaction.do(*(_step(reason, place=each.place) for each in chosen))
    return chosen
