"""A publication's own inputs: the files, the methods and the earlier seals that it carries."""

from pathlib import Path

from ingest.store.archive import Archive, Snapshot
from ingest.store.folder import read_json
from transforms.catalog import load_methods
from transforms.inputs import File, Inputs
from transforms.scenario import Scenario
from warehouse.seals import checksums, entries, revisions
from warehouse.seals.entries import Entries
from warehouse.seals.revisions import Manifest


def checked_manifest(publication: Path) -> Manifest:
    marks = (revisions.MANIFEST, checksums.CHECKSUMS)
    if not publication.exists() or any((publication / name).exists() for name in marks):
        checksums.require_none(publication, checksums.altered_files(publication))
    return revisions.manifest(publication)


def _ledger_read_by(publication: Path, manifest: Manifest) -> Entries:
    """A seal carries what it read from earlier ones. Format 2 has only the figures that it used."""
    if manifest["format"] >= 3:
        return dict(read_json(publication / revisions.LEDGER)["read"])
    held = {"application_year": manifest["application_year"] - 1, "is_own": True, "binds": True}
    used = manifest.get("yearly_figures", ())
    return {"sealed_figures": [row | held for row in used if row["origin"] == "settled"]}


def _with_rows(archive: Archive, file: Snapshot) -> Snapshot:
    """Before format 6, a seal had only the raw files."""
    if file.parquet or file.is_delivery:
        return file
    from ingest.landing import land  # slow to import
    from ingest.registry import SOURCES

    return land.with_rows(archive, SOURCES[file.source], file)


def inputs(publication: Path, manifest: Manifest) -> Inputs:
    archive = Archive(publication.resolve() / "raw", is_tentative=True)
    parts = revisions.segments(manifest).values()
    accepted = {"accepted": [row for part in parts for row in entries.accepted_by(part)]}
    return Inputs(
        [*load_methods(publication / revisions.METHOD_FOLDER).values()],
        [File(_with_rows(archive, file), archive) for file in archive.records()],
        seals=_ledger_read_by(publication, manifest) | accepted,
        scenario=Scenario(rules_until=manifest["application_year"]),
    )
