"""Landing files from disk: a mirror's folder, or one file added by hand."""

from pathlib import Path

from ingest.errors import BadInput, about
from ingest.landing.land import Incoming, Landing, land
from ingest.landing.outcome import Outcome
from ingest.landing.parser import Parser
from ingest.store import archive
from ingest.store.folder import data_files
from ingest.store.transaction import Transaction
from ingest.tables import limits
from ingest.translation import tr


def land_file(
    transaction: Transaction, parser: Parser, path: Path, at: str, by_hand: bool = False
) -> Landing:
    """Raises `BadInput`, with the file's name, when the file is refused."""
    with about(path):
        file = Incoming(path.name, limits.read_file(path), path.name, by_hand=by_hand)
        return land(transaction, parser, file, at).accepted()


def ingest_mirror(transaction: Transaction, parser: Parser, mirror: Path) -> Outcome:
    outcome = Outcome(parser.name, explain_note=parser.explain_note)
    at = archive.now()  # one time for the batch, so that the order of the names decides nothing
    files = data_files(mirror / parser.name)
    for path in files:
        try:
            landing = land_file(transaction, parser, path, at)
            outcome.count(landing.snapshot, landing.is_new)
        except BadInput as error:
            outcome.failures.append(str(error))
            outcome.advice = tr("That file is not used. Replace it in the mirror and run again.")
    if not files:
        outcome.remarks.append(tr("the mirror has no file for it"))
    return outcome
