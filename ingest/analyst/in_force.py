"""Which of the analyst's tables are in force. Asking lands nothing."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from ingest.errors import BadInput
from ingest.speech import tr
from ingest.store import archive, atomic
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder, data_files, read_json
from ingest.tables.limits import read_file
from ingest.tables.text import fold

TABLE_NAMES = {
    "leverage": "alavancagem",
    "utilities": "empresas",
    "debentures": "debêntures",
    "issuers": "emissores",
    "issuance_costs": "custos de emissão",
    "sample_decisions": "decisões da amostra",
    "curves": "curvas",
    "overrides": "ajustes",
    "justifications": "justificativas",
    "complete_years": "anos completos",
    "firm_decisions": "decisões do beta",
    "confirmations": "confirmações",
    "periods": "vigências",
}


# The subject of a delivery's own file, and the address of a table that deliveries have changed.
DELIVERY = "delivery"


def table_name(file_name: str) -> str:
    stem = fold(file_name.split(".")[0])
    for name, in_portuguese in TABLE_NAMES.items():
        if stem in (fold(name), fold(in_portuguese)):
            return name
    raise BadInput(
        tr(
            "its name is not that of a table. Valid: {table_names}",
            table_names=", ".join(TABLE_NAMES),
        )
    )


def table_files(directory: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in data_files(directory):
        try:
            name = table_name(path.name)
        except BadInput as error:
            raise BadInput(tr("{path}: {error}", path=path, error=error)) from None
        if name in found:
            raise BadInput(
                tr(
                    "{found} and {path} are both the table {name}; keep one",
                    found=found[name],
                    path=path,
                    name=name,
                )
            )
        found[name] = path
    return found


def mirror_tables_path(folder: DataFolder) -> Path:
    """Holds, for each table, the snapshot that a mirror last gave and which mirror that was."""
    return folder.raw / INPUTS / "mirror.json"


def snapshot_id_of(name: str, path: Path) -> str:
    try:
        return archive.snapshot_id(archive.sha256(read_file(path)), name)
    except BadInput as error:
        raise BadInput(tr("{path}: {error}", path=path, error=error)) from None


def own_tables(folder: DataFolder) -> dict[str, str]:
    return {name: snapshot_id_of(name, path) for name, path in table_files(folder.inputs).items()}


def mirror_tables(folder: DataFolder) -> dict[str, str]:
    return {name: entry["id"] for name, entry in read_json(mirror_tables_path(folder)).items()}


def tables(folder: DataFolder) -> dict[str, str]:
    """Each table's snapshot: that of its file in inputs/, or else the mirror's."""
    withdrawn = {each.id for each in archive.accepted(folder, INPUTS) if each.withdrawn}
    offers = (*mirror_tables(folder).items(), *own_tables(folder).items())
    return {name: identifier for name, identifier in offers if identifier not in withdrawn}


def snapshots(folder: DataFolder) -> list[Snapshot]:
    """Every publisher's snapshot, and the analyst's tables as they stand now."""
    return archive.in_force(folder, set(tables(folder).values()))


def readable_snapshots(folder: DataFolder) -> list[Snapshot]:
    """The same, for a message only: a stray file in inputs/ must not stop it."""
    try:
        return snapshots(folder)
    except BadInput:
        return archive.in_force(folder, set())


def fingerprint(folder: DataFolder) -> str:
    """Changes whenever `snapshots` could. It writes nothing and takes no lock."""
    files = [
        *sorted(folder.raw.glob(f"**/{archive.RECORD}")),
        *folder.raw.glob(f"{INPUTS}/mirror.json"),
    ]
    parts = [archive.sha256(path.read_bytes()) for path in files]
    for path in data_files(folder.inputs):
        try:
            parts += [path.name, archive.sha256(read_file(path))]
        except BadInput:
            parts.append(path.name)
    return archive.sha256(ascii(parts).encode())


def predecessors(folder: DataFolder, table: Snapshot) -> Iterator[Snapshot]:
    """The tables that were in inputs/ before this one and are not withdrawn, the last first."""
    seen = {table.id}
    while table.replaced and table.replaced not in seen:
        seen.add(table.replaced)
        if not (earlier := archive.find(folder, INPUTS, table.replaced)):
            return
        table = earlier
        if not table.withdrawn:
            yield table


def replaced_since(folder: DataFolder, in_use: list[Snapshot], moment: str) -> list[Snapshot]:
    """Tables given after that moment, by hand or by a mirror, that another has replaced."""
    found = [archive.find(folder, INPUTS, each) for each in mirror_tables(folder).values()]
    for table in in_use:
        # A delivery drops a row only when it is told to.
        steps = pairwise([table, *predecessors(folder, table)])
        found += [earlier for later, earlier in steps if later.address != DELIVERY]
    return [
        each
        for each in found
        if each and each not in in_use and not each.withdrawn and each.given_at > moment
        if archive.is_landed(folder, each)
    ]


def deliveries(folder: DataFolder) -> list[Snapshot]:
    """Oldest first, withdrawn ones too."""
    return [each for each in archive.accepted(folder, INPUTS) if each.subject == DELIVERY]


def note_tables(folder: DataFolder) -> None:
    """A table can be edited or deleted in place, so its snapshots do not tell when it was in
    force."""
    journal, now = read_json(folder.table_journal), tables(folder)
    if now != (journal[max(journal)] if journal else {}):
        atomic.write_json(folder.table_journal, journal | {archive.now(): now})
