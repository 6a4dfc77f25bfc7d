"""Where a command may write a file that someone asked for."""

from collections.abc import Iterable
from pathlib import Path

from ingest.errors import UsageError
from ingest.store.folder import DataFolder
from ingest.translation import tr
from warehouse.seals import checksums, public, revisions


def _is_sealed(place: Path) -> bool:
    marks = (revisions.MANIFEST, public.PARAMETERS)
    return (place / checksums.CHECKSUMS).exists() and any((place / m).exists() for m in marks)


def check_free_to_write(folder: DataFolder, out: Path, inputs: Iterable[Path] = ()) -> None:
    """Never over what the command itself reads, the folder's own record, or a seal's files."""
    out = out.resolve()
    if out.exists() and any(
        each.exists() and out.samefile(each) for each in (*inputs, folder.letterhead)
    ):
        raise UsageError(tr("{out} is read by this command; write elsewhere", out=out))
    kept = (
        folder.publications,
        folder.raw,
        folder.landed,
        folder.inputs,
        folder.exports,
        folder.built,
    )
    if any(map(_is_sealed, (out, *out.parents))) or any(map(out.is_relative_to, kept)):
        raise UsageError(
            tr("{out} is for sealed publications or the archive; write elsewhere", out=out)
        )
