"""A publication's SHA256SUMS, whose own hash is the seal."""

from pathlib import Path

from ingest.errors import WaccError
from ingest.store import archive
from ingest.translation import tr

CHECKSUMS = "SHA256SUMS"
# File browsers drop these into any folder that they show, and Office beside any file that it opens.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", "~$", ".~lock.")


def files(publication: Path) -> dict[str, Path]:
    paths = (p for p in publication.rglob("*") if p.is_file() and not p.name.startswith(_LITTER))
    return {path.relative_to(publication).as_posix(): path for path in sorted(paths)}


def digests(publication: Path) -> dict[str, str]:
    return {
        n: archive.file_sha256(path) for n, path in files(publication).items() if n != CHECKSUMS
    }


def listing(files: dict[str, str]) -> bytes:
    """In the form that `sha256sum -c` reads."""
    return "".join(f"{digest}  {name}\n" for name, digest in sorted(files.items())).encode()


def seal_of(publication: Path) -> str | None:
    path = publication / CHECKSUMS
    return archive.file_sha256(path) if path.is_file() else None


def is_intact(publication: Path, name: str) -> bool:
    try:
        line = listing({name: archive.file_sha256(publication / name)})
        return line in (publication / CHECKSUMS).read_bytes()
    except OSError:
        return False


def listed(publication: Path) -> dict[str, str]:
    """The hash that SHA256SUMS gives each name."""
    path = publication / CHECKSUMS
    lines = path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
    return {line[66:]: line[:64] for line in lines}


def altered_files(publication: Path, part: dict[str, str] | None = None) -> list[str]:
    """With `part`, the folder is to hold only those files of the seal."""
    if not (publication / CHECKSUMS).is_file():
        return [
            tr("{checksums} is missing", checksums=CHECKSUMS)
            if publication.is_dir()
            else tr("its folder is missing")
        ]
    found = digests(publication)
    if found == part or (publication / CHECKSUMS).read_bytes() == listing(found):
        return []
    sealed = part or listed(publication)
    problems = [tr("{name} is missing", name=name) for name in sealed if name not in found]
    for name, digest in sorted(found.items()):
        if name not in sealed:
            problems.append(tr("{name} does not belong here", name=name))
        elif digest != sealed[name]:
            problems.append(
                tr(
                    "{name} was altered: it does not match {checksums}",
                    name=name,
                    checksums=CHECKSUMS,
                )
            )
    return problems or [tr("{checksums} was altered", checksums=CHECKSUMS)]


def require_none(publication: Path, altered: list[str]) -> None:
    if altered:
        raise WaccError(
            tr(
                "{publication} does not match its seal:\n{altered}",
                publication=publication,
                altered="\n".join(f"  - {each}" for each in altered),
            )
        )
