"""The folder `publicar`: the files of the revision in force that go into the public process."""

import shutil
from collections.abc import Callable
from functools import partial
from itertools import chain, count
from pathlib import Path

from ingest.store import archive, atomic
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.translation import tr
from warehouse.seals import checksums, revisions
from warehouse.seals.checksums import CHECKSUMS
from warehouse.seals.revisions import Revision

FOLDER, PARAMETERS, PUBLIC_WORKBOOK = "publicar", "parametros.json", "memoria-de-calculo-publica"
_PUBLIC = ("anexo-", PUBLIC_WORKBOOK, "relatorio-", "rates.", PARAMETERS)


def public_files(publication: Path) -> dict[str, str]:
    """Each one's hash, by its name. A seal of format 5 or earlier has no file that is fit to go
    out, and no PARAMETERS."""
    listed = checksums.listed(publication)
    own = {name: digest for name, digest in listed.items() if name.startswith(_PUBLIC)}
    return own if PARAMETERS in own else {}


def is_public_folder(path: Path) -> bool:
    return (path / PARAMETERS).exists() and not any(
        (path / name).exists() for name in (revisions.MANIFEST, "raw")
    )


def faults(path: Path) -> list[str]:
    return checksums.altered_files(path, public_files(path))


def place_of(folder: DataFolder, revision: Revision) -> Path:
    return revisions.reports_folder(folder, revision.scope, revision.year) / FOLDER


def _clear(target: Path, say: Callable[[str], None]) -> None:
    """What a person put or edited there is moved out, and never deleted."""
    ours = public_files(target) | {CHECKSUMS: checksums.seal_of(target)}
    for path in sorted(target.glob("*")):
        if path.is_file() and archive.file_sha256(path) == ours.get(path.name):
            continue
        others = (f"{path.stem}-{FOLDER}-{n}{path.suffix}" for n in count(1))
        names = chain([] if path.name in ours else [path.name], others)
        aside = next(target.parent / name for name in names if not (target.parent / name).exists())
        atomic.when_free(path, partial(path.rename, aside))
        say(
            tr(
                "{name} is not a file of the seal, so it is now {aside}.",
                name=path.name,
                aside=aside,
            )
        )
    if target.exists():
        atomic.when_free(target, partial(shutil.rmtree, target))


def bring_up_to_date(
    transaction: Transaction, say: Callable[[str], None], also_mend: int = 0
) -> None:
    """Each folder follows the revision in force. One that already does is left alone, unless it is
    of the year `also_mend` and has been changed."""
    folder, every = transaction.folder, revisions.every(transaction)
    in_force = {place_of(folder, each): each for each in revisions.in_force(every).values()}
    for target in {place_of(folder, each) for each in every}:
        revision = in_force.get(target)
        is_its_own = revision and revision.seal == checksums.seal_of(target)
        if revision and is_its_own and not (revision.year == also_mend and faults(target)):
            continue
        _clear(target, say)
        if revision and not revision.faults and (names := public_files(revision.path)):
            with atomic.replacing(target) as draft:
                draft.mkdir()
                for name in (*names, CHECKSUMS):
                    shutil.copyfile(revision.path / name, draft / name)
