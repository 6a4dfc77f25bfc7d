"""A publication's SHA256SUMS, whose own hash is the seal."""

from pathlib import Path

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
        return [f"{CHECKSUMS} is missing" if publication.is_dir() else "its folder is missing"]
    text, found = (publication / CHECKSUMS).read_bytes(), digests(publication)
    if text == listing(found):
        return []
    sealed = {line[66:]: line[:64] for line in text.decode(errors="replace").splitlines()}
    problems = [f"{name} is missing" for name in sealed if name not in found]
    for name, digest in sorted(found.items()):
        if name not in sealed:
            problems.append(f"{name} is not in {CHECKSUMS}")
        elif digest != sealed[name]:
            problems.append(f"{name} was altered: it does not match {CHECKSUMS}")
    return problems or [f"{CHECKSUMS} was altered"]
