"""Checking a publication: each file against its hash, and the rate against the sealed inputs."""

import platform
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from ingest import pending
from ingest.errors import WaccError
from ingest.store import archive
from ingest.store.folder import DataFolder
from transforms.catalog import Method, load_methods
from transforms.tables import Seals
from warehouse import output, revisions
from warehouse.build import stamp
from warehouse.build.builder import write_database
from warehouse.database import Database, Row, open_file

METHOD_FOLDER = "method"
# With other library versions, or another processor, the last bits may differ.
_ELSEWHERE_TOLERANCE = 1e-10
# File browsers drop these into any folder that they show.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


def code_versions() -> Row:
    return {
        "version": version("proret-wacc"),
        "sha256": stamp.code_digest(),
        "platform": f"{platform.system()} {platform.machine()}",
        "libraries": {name: version(name) for name in ("duckdb", "pandas", "pyarrow")},
    }


def digests(publication: Path) -> dict[str, str]:
    found = {}
    for path in publication.rglob("*"):
        name = path.relative_to(publication).as_posix()
        if path.is_file() and name != revisions.CHECKSUMS and path.name not in _LITTER:
            found[name] = archive.file_sha256(path)
    return found


def checksums_text(files: dict[str, str]) -> bytes:
    """In the form that `sha256sum -c` reads."""
    return "".join(f"{digest}  {name}\n" for name, digest in sorted(files.items())).encode()


def altered_files(publication: Path) -> list[str]:
    listing = publication / revisions.CHECKSUMS
    if not listing.is_file():
        return [f"{revisions.CHECKSUMS} is missing"]
    text, found = listing.read_bytes(), digests(publication)
    if text == checksums_text(found):
        return []
    sealed = {line[66:]: line[:64] for line in text.decode(errors="replace").splitlines()}
    problems = [f"{name} is missing" for name in sealed if name not in found]
    for name, digest in sorted(found.items()):
        if name not in sealed:
            problems.append(f"{name} is not in {revisions.CHECKSUMS}")
        elif digest != sealed[name]:
            problems.append(f"{name} was altered: it does not match {revisions.CHECKSUMS}")
    return problems or [f"{revisions.CHECKSUMS} was altered"]


def differences(sealed: Row, now: Row, tolerance: float) -> list[str]:
    def same(left: object, right: object) -> bool:
        if isinstance(left, float) and isinstance(right, float):
            return abs(left - right) <= tolerance
        return left == right

    return [
        f"{name}: sealed {value}, now {now.get(name)}"
        for name, value in sealed.items()
        if not same(value, now.get(name))
    ]


@contextmanager
def rebuilt(
    publication: Path, tables: Sequence[str] = ()
) -> Iterator[tuple[Database, Method, Row]]:
    """A warehouse from the publication's raw files and method alone, with its manifest."""
    if not any((publication / name).exists() for name in (revisions.MANIFEST, revisions.CHECKSUMS)):
        raise WaccError(f"{publication} is not a publication: it has no {revisions.MANIFEST}.")
    if altered := altered_files(publication):
        raise WaccError(f"{publication} does not match its seal:\n{output.bullets(altered)}")
    manifest = revisions.manifest(publication)
    method = load_methods(publication / METHOD_FOLDER)[manifest["method"]]
    with tempfile.TemporaryDirectory() as directory:
        folder = DataFolder(directory)
        folder.raw = publication.resolve() / "raw"
        pending.restore_parquet(folder, archive.accepted(folder))
        seals = Seals(figures=manifest.get("sealed_figures", ()))
        write_database(folder.warehouse, folder, archive.accepted(folder), [method], seals, tables)
        with open_file(folder.warehouse) as database:
            yield database, method, manifest


def verify(publication: Path) -> Row:
    """Raises `WaccError`, naming each altered file or each figure that comes out otherwise."""
    with rebuilt(publication, ("rates", "parameters")) as (database, method, manifest):
        year, sealed_code, code = manifest["application_year"], manifest["code"], code_versions()
        exact = all(sealed_code[key] == code[key] for key in ("sha256", "libraries", "platform"))
        tolerance = 0.0 if exact else _ELSEWHERE_TOLERANCE
        rate = database.rate(method, year) or {}
        problems = differences(manifest["result"], rate, tolerance)
        for table, figures in (
            ("parameters", database.parameters(method, year)),
            ("yearly_figures", database.yearly_figures(method, year)),
        ):
            for row in manifest.get(table, ()):
                label = f"{row['parameter']}@{row['reference_year']}"
                now = figures.get((row["reference_year"], row["parameter"]), {}).get("value")
                problems += differences({label: row["value"]}, {label: now}, tolerance)
    if problems:
        cause = "" if exact else f"\nIt was sealed with other code or libraries: {sealed_code}."
        raise WaccError(
            f"{publication}: the sealed inputs do not give the sealed result:\n"
            f"{output.bullets(problems)}{cause}"
        )
    identical = not differences(manifest["result"], rate, 0.0)
    return {
        "method": method.name,
        "application_year": year,
        "revision": manifest["revision"],
        "wacc_after_tax": rate["wacc_after_tax"],
        "agreement": "to the last bit" if identical else f"within {tolerance:g}",
        "seal": revisions.seal_of(publication),
        "accepted": revisions.accepted_text(manifest.get("accepted", {})),
        "settled_years": rate["settled_years"],
        "caveat": rate["caveat"],
    }
