"""From a file's bytes to a snapshot: parse, validate, archive, and write the Parquet."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ingest.errors import BadInput
from ingest.landing import revisions
from ingest.landing.parser import Parsed, Parser
from ingest.store import archive, atomic
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.folder import INPUTS, DataFolder
from ingest.tables import limits
from ingest.tables.reader import without_repeats

_ARROW_TYPES = {
    "VARCHAR": pa.string(),
    "DATE": pa.date32(),
    "DOUBLE": pa.float64(),
    "INTEGER": pa.int32(),
    "BOOLEAN": pa.bool_(),
}


@dataclass(frozen=True)
class Incoming:
    name: str
    data: bytes
    address: str
    requested_subject: str | None = None  # set for a download


@dataclass(frozen=True)
class Landing:
    snapshot: Snapshot
    is_new: bool


def _parse(parser: Parser, content: bytes, named_subject: str) -> Parsed:
    if not content.strip():
        raise BadInput("it is empty")
    if re.match(
        rb"(\xef\xbb\xbf)?\s*<(!|\?xml|html|head|body|script|meta|div)", content[:999], re.I
    ):
        raise BadInput("it is an HTML page, not data")
    parsed = parser.parse(content, named_subject)
    # An analyst's table may be empty on purpose; a publisher's file never is.
    if parsed.frame.empty and parser.name != INPUTS:
        raise BadInput("it has no data rows")
    dataset = DATASETS[parsed.dataset]
    parsed.frame = without_repeats(parsed.frame, dataset.key)[list(dataset.columns)]
    return parsed


def _write_parquet(folder: DataFolder, snapshot: Snapshot, frame: pd.DataFrame) -> None:
    types = DATASETS[snapshot.dataset].columns | {"snapshot_id": "VARCHAR"}
    schema = pa.schema({name: _ARROW_TYPES[kind] for name, kind in types.items()})
    table = pa.Table.from_pandas(
        frame.assign(snapshot_id=snapshot.id), schema, preserve_index=False
    )
    with atomic.replacing(archive.landed_path(folder, snapshot)) as draft:
        pq.write_table(table, draft)


def reland(folder: DataFolder, parser: Parser, snapshot: Snapshot) -> pd.DataFrame:
    """Write a snapshot's Parquet again from its raw file."""
    content = limits.gunzipped(archive.raw_bytes(folder, snapshot))
    try:
        frame = _parse(parser, content, snapshot.subject).frame
    except BadInput as error:
        raise BadInput(f"{archive.home(folder, snapshot) / snapshot.name}: {error}") from None
    _write_parquet(folder, snapshot, frame)
    return frame


def landed_frame(folder: DataFolder, parser: Parser, snapshot: Snapshot) -> pd.DataFrame:
    if not archive.is_landed(folder, snapshot):
        return reland(folder, parser, snapshot)
    frame: pd.DataFrame = pq.read_table(archive.landed_path(folder, snapshot)).to_pandas()
    return frame


def _described(blank: Snapshot, parsed: Parsed) -> Snapshot:
    dated_by = DATASETS[parsed.dataset].dated_by
    days = list(parsed.frame[dated_by].dropna()) if dated_by else []
    first, last = (min(days), max(days)) if days else (None, None)
    vintage = parsed.vintage or last
    # A date in the future would outrank every real snapshot for good.
    if vintage and blank.source != INPUTS and vintage > date.today() + timedelta(days=366):
        raise BadInput(f"it is dated {vintage}, which is in the future")
    return replace(
        blank,
        subject=parsed.subject,
        dataset=parsed.dataset,
        rows=len(parsed.frame),
        first_date=first and first.isoformat(),
        last_date=last and last.isoformat(),
        vintage=vintage and vintage.isoformat(),
        notes=parsed.notes,
    )


def _siblings(folder: DataFolder, snapshot: Snapshot) -> list[Snapshot]:
    everything = archive.accepted(folder, snapshot.source)
    return [other for other in everything if other.subject == snapshot.subject]


def _compared(folder: DataFolder, parser: Parser, snapshot: Snapshot, parsed: Parsed) -> Snapshot:
    siblings = _siblings(folder, snapshot)
    if not siblings or parser.name == INPUTS:
        return snapshot
    if snapshot.downloaded:
        revisions.check_not_shrunk(snapshot, [other for other in siblings if other.downloaded])
    earlier = landed_frame(folder, parser, siblings[-1])
    revised = revisions.count(parsed, earlier)
    return replace(snapshot, revised_values=revised, compared_with=siblings[-1].id)


def _met_again(folder: DataFolder, known: Snapshot, file: Incoming, at: str) -> Landing:
    raw = archive.home(folder, known) / known.name
    if not raw.is_file() or raw.read_bytes() != file.data:
        atomic.write_bytes(raw, file.data)
    if file.requested_subject is not None:
        latest = _siblings(folder, known)[-1]
        if latest.id != known.id and latest.vintage == known.vintage:
            known = replace(known, served_again_at=at)
            archive.write_record(folder, known)
            return Landing(known, is_new=True)
    return Landing(known, is_new=False)


def _check_subject(found: str, file: Incoming) -> None:
    if file.requested_subject not in (None, found):
        raise BadInput(f"it holds {found}, but {file.requested_subject} was asked for")


def land(folder: DataFolder, parser: Parser, file: Incoming, at: str) -> Landing:
    """Land `file`, or keep it aside: the snapshot's `rejected` then says why."""
    digest = archive.sha256(file.data)
    snapshot = Snapshot(
        id=archive.snapshot_id(digest, ""),
        source=parser.name,
        name=archive.safe_name(file.name),
        address=file.address,
        fetched_at=at,
        sha256=digest,
        size=len(file.data),
        downloaded=file.requested_subject is not None,
        subject=file.requested_subject or "",
    )
    try:
        content = limits.gunzipped(file.data)
        named_subject = parser.subject_from_name(file.name, content)
        snapshot = replace(snapshot, id=archive.snapshot_id(digest, named_subject))
        if known := archive.find(folder, parser.name, snapshot.id):
            _check_subject(known.subject, file)
            return _met_again(folder, known, file, at)
        parsed = _parse(parser, content, named_subject)
        _check_subject(parsed.subject, file)
        snapshot = _compared(folder, parser, _described(snapshot, parsed), parsed)
    except BadInput as error:
        snapshot = replace(snapshot, rejected=str(error))
        if not (archive.home(folder, snapshot) / archive.RECORD).exists():
            archive.store(folder, snapshot, file.data)
        return Landing(snapshot, is_new=False)
    _write_parquet(folder, snapshot, parsed.frame)
    archive.store(folder, snapshot, file.data)
    return Landing(snapshot, is_new=True)
