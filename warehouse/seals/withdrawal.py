"""Taking a seal out of force, and putting it back. Its files stay, and it still verifies."""

import re
from dataclasses import replace

from ingest.errors import UsageError, WaccError, unknown
from ingest.speech import tr
from ingest.store import archive
from ingest.store.folder import DataFolder
from warehouse.seals import records, revisions
from warehouse.seals.revisions import Revision

_NAME = re.compile(r"(\d{4})(?:@(.*))?")


def is_seal_name(name: str) -> bool:
    """A snapshot's identifier has six characters or more, and no @."""
    return bool(_NAME.fullmatch(name.strip()))


def _named(folder: DataFolder, name: str, method: str | None) -> list[Revision]:
    """Two publications have one name if each segment was sealed alone."""
    year, _, revision = name.strip().lower().partition("@")
    of_year = [
        each
        for each in revisions.every(folder)
        if each.year == int(year) and (method is None or method in each.methods)
    ]
    if not of_year:
        raise WaccError(tr("{year} has not been published in {root}.", year=year, root=folder.root))
    valid = list(dict.fromkeys(each.name for each in of_year))
    if not revision:
        raise UsageError(tr("name the revision too: {valid}", valid=", ".join(valid)))
    wanted = valid[-1] if revision == "latest" else f"{year}@r{revision.removeprefix('r')}"
    if wanted not in valid:
        raise unknown("revision", name, valid)
    return [each for each in of_year if each.name == wanted]


def _mark(folder: DataFolder, chosen: list[Revision], reason: str | None) -> None:
    event = [archive.now(), "withdrawn" if reason else "restored", reason or ""]
    changed = {
        each.place: replace(each.record, withdrawn=reason, history=[*each.record.history, event])
        for each in chosen
    }
    records.update(folder, changed)


def withdraw(folder: DataFolder, name: str, reason: str, method: str | None) -> list[Revision]:
    """Needs the folder's lock."""
    named = _named(folder, name, method)
    chosen = [each for each in named if not each.withdrawn]
    if not chosen:
        raise WaccError(
            tr(
                "{name} is already withdrawn: {withdrawn}",
                name=named[0].name,
                withdrawn=named[0].withdrawn,
            )
        )
    _mark(folder, chosen, reason)
    return chosen


def restore(folder: DataFolder, name: str, method: str | None) -> list[Revision]:
    """Needs the folder's lock."""
    named = _named(folder, name, method)
    chosen = [each for each in named if each.withdrawn]
    if not chosen:
        raise WaccError(tr("{name} is not withdrawn.", name=named[0].name))
    _mark(folder, chosen, None)
    return chosen
