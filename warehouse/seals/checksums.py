"""A publication's SHA256SUMS, whose own hash is the seal."""

from pathlib import Path

from ingest.speech import tr
from ingest.store import archive

CHECKSUMS = "SHA256SUMS"
# File browsers drop these into any folder that they show, and Office beside any file that it opens.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", "~$", ".~lock.")


def digests(publication: Path) -> dict[str, str]:
    found = {}
    for path in publication.rglob("*"):
        name = path.relative_to(publication).as_posix()
        if path.is_file() and name != CHECKSUMS and not path.name.startswith(_LITTER):
            found[name] = archive.file_sha256(path)
    return found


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


def altered_files(publication: Path) -> list[str]:
    if not (publication / CHECKSUMS).is_file():
        return [
            tr("{checksums} is missing", checksums=CHECKSUMS)
            if publication.is_dir()
            else tr("its folder is missing")
        ]
    text, found = (publication / CHECKSUMS).read_bytes(), digests(publication)
    if text == listing(found):
        return []
    sealed = {line[66:]: line[:64] for line in text.decode(errors="replace").splitlines()}
    problems = [tr("{name} is missing", name=name) for name in sealed if name not in found]
    for name, digest in sorted(found.items()):
        if name not in sealed:
            problems.append(tr("{name} is not in {checksums}", name=name, checksums=CHECKSUMS))
        elif digest != sealed[name]:
            problems.append(
                tr(
                    "{name} was altered: it does not match {checksums}",
                    name=name,
                    checksums=CHECKSUMS,
                )
            )
    return problems or [tr("{checksums} was altered", checksums=CHECKSUMS)]
