"""From a file's bytes to a snapshot: parse, validate, archive, and write the Parquet."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ingest.errors import BadInput
from ingest.landing import revisions
from ingest.landing.parser import Parsed, Parser, is_html
from ingest.speech import ENGLISH, speaking, tr
from ingest.store import archive, atomic
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.folder import INPUTS, DataFolder
from ingest.tables import edition, limits
from ingest.tables.reader import without_repeats

# A date in the future would outrank every real snapshot for good.
LONGEST_AHEAD = timedelta(days=366)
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
    by_hand: bool = False


@dataclass(frozen=True)
class Landing:
    snapshot: Snapshot
    is_new: bool


def _parse(parser: Parser, content: bytes, named_subject: str) -> Parsed:
    if not content.strip():
        raise BadInput(tr("it is empty"))
    if is_html(content):
        raise BadInput(tr("it is an HTML page, not data"))
    parsed = parser.parse(content, named_subject)
    # An analyst's table may be empty on purpose; a publisher's file never is.
    if parsed.frame.empty and parser.name != INPUTS:
        raise BadInput(tr("it has no data rows"))
    dataset = DATASETS[parsed.dataset]
    parsed.frame = without_repeats(parsed.frame, dataset.key)[list(dataset.columns)]
    return parsed


def _write_parquet(folder: DataFolder, snapshot: Snapshot, parsed: Parsed) -> None:
    for dataset, path in archive.landed_paths(folder, snapshot).items():
        types = DATASETS[dataset].columns | {"snapshot_id": "VARCHAR"}
        schema = pa.schema({name: _ARROW_TYPES[kind] for name, kind in types.items()})
        frame = parsed.companions.get(dataset, parsed.frame).assign(snapshot_id=snapshot.id)
        with atomic.replacing(path) as draft:
            pq.write_table(pa.Table.from_pandas(frame, schema, preserve_index=False), draft)
        archive.digest_path(path).write_text(archive.file_sha256(path))


@speaking(ENGLISH)  # what it says is stored
def parse_again(folder: DataFolder, parser: Parser, snapshot: Snapshot) -> Parsed:
    content = limits.gunzipped(archive.raw_bytes(folder, snapshot))
    try:
        with edition.reading_as(snapshot.reader):
            return _parse(parser, content, snapshot.subject)
    except BadInput as error:
        raise BadInput(
            tr(
                "{folder}: {error}",
                folder=archive.home(folder, snapshot) / snapshot.name,
                error=error,
            )
        ) from None


def reland(folder: DataFolder, parser: Parser, snapshot: Snapshot) -> None:
    """Write a snapshot's Parquet again from its raw file."""
    _write_parquet(folder, snapshot, parse_again(folder, parser, snapshot))


def landed_frames(
    folder: DataFolder, parser: Parser, snapshot: Snapshot
) -> dict[str, pd.DataFrame]:
    """The snapshot's dataset and its companions, by name."""
    if not archive.is_landed(folder, snapshot):
        reland(folder, parser, snapshot)
    paths = archive.landed_paths(folder, snapshot)
    return {name: pq.read_table(path).to_pandas() for name, path in paths.items()}


def landed_frame(folder: DataFolder, parser: Parser, snapshot: Snapshot) -> pd.DataFrame:
    return landed_frames(folder, parser, snapshot)[snapshot.dataset]


def _described(blank: Snapshot, parsed: Parsed) -> Snapshot:
    dated_by = DATASETS[parsed.dataset].dated_by
    days = list(parsed.frame[dated_by].dropna()) if dated_by else []
    first, last = (min(days), max(days)) if days else (None, None)
    vintage = parsed.vintage or last
    if vintage and blank.source != INPUTS and vintage > date.today() + LONGEST_AHEAD:
        raise BadInput(tr("it is dated {vintage}, which is in the future", vintage=vintage))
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
    """The other snapshots in use of the same subject: for prices, from any vendor."""
    vendors = "*" if snapshot.dataset == "prices" else snapshot.source
    return [
        other
        for other in archive.accepted(folder, vendors)
        if (other.dataset, other.subject) == (snapshot.dataset, snapshot.subject)
        and not other.withdrawn
        and (other.source == snapshot.source or archive.is_landed(folder, other))
    ]


def _compared(folder: DataFolder, parser: Parser, snapshot: Snapshot, parsed: Parsed) -> Snapshot:
    siblings = [] if parser.name == INPUTS else _siblings(folder, snapshot)
    own = [other for other in siblings if other.source == snapshot.source]
    if snapshot.downloaded and parsed.is_cumulative:
        revisions.check_not_shrunk(snapshot, [other for other in own if other.downloaded])
    for other in reversed(siblings) if parsed.dataset == "prices" else ():
        if revisions.check_same_security(parsed, other, landed_frame(folder, parser, other)):
            break
    if not own:
        return snapshot
    changes = revisions.changes(parsed.dataset, landed_frame(folder, parser, own[-1]), parsed.frame)
    return replace(snapshot, revised_values=changes.values, compared_with=own[-1].id)


def _given_again(folder: DataFolder, parser: Parser, known: Snapshot, at: str) -> Landing:
    """The later add wins, and brings a withdrawn file back, under today's checks."""
    again = replace(known.restored(at), added_at=at, reader=edition.CURRENT)
    if known.reader < edition.CURRENT:
        try:
            parsed = _parse(
                parser, limits.gunzipped(archive.raw_bytes(folder, known)), known.subject
            )
        except BadInput as error:
            held = tr(
                "{error}. An earlier release stored it; to take it out: {how_to_withdraw}",
                error=error,
                how_to_withdraw=known.how_to_withdraw,
            )
            return Landing(replace(known, rejected=held), is_new=False)
        again = _described(again, parsed)
        _write_parquet(folder, again, parsed)
    archive.write_record(folder, again)
    return Landing(again, is_new=False)


def _met_again(
    folder: DataFolder, parser: Parser, known: Snapshot, file: Incoming, at: str
) -> Landing:
    raw = archive.home(folder, known) / known.name
    if not raw.is_file() or raw.read_bytes() != file.data:
        atomic.write_bytes(raw, file.data)
    if file.by_hand:
        return _given_again(folder, parser, known, at)
    if file.requested_subject is not None and not known.withdrawn:
        served = (each for each in _siblings(folder, known) if each.source == known.source)
        latest = max(
            served, key=lambda each: (each.vintage, each.served_again_at or each.fetched_at)
        )
        if latest.id != known.id and latest.vintage == known.vintage:
            known = replace(known, served_again_at=at)
            archive.write_record(folder, known)
            return Landing(known, is_new=True)
    return Landing(known, is_new=False)


def _check_subject(found: str, file: Incoming) -> None:
    if file.requested_subject not in (None, found):
        raise BadInput(
            tr(
                "it holds {found}, but {requested_subject} was asked for",
                found=found,
                requested_subject=file.requested_subject,
            )
        )


@speaking(ENGLISH)  # what it says is stored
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
        reader=edition.CURRENT,
        added_at=at if file.by_hand else None,
    )
    try:
        content = limits.gunzipped(file.data)
        named_subject = parser.subject_from_name(file.name, content)
        snapshot = replace(snapshot, id=archive.snapshot_id(digest, named_subject))
        if known := archive.find(folder, parser.name, snapshot.id):
            _check_subject(known.subject, file)
            return _met_again(folder, parser, known, file, at)
        parsed = _parse(parser, content, named_subject)
        _check_subject(parsed.subject, file)
        snapshot = _compared(folder, parser, _described(snapshot, parsed), parsed)
    except BadInput as error:
        snapshot = replace(snapshot, rejected=str(error))
        if not (archive.home(folder, snapshot) / archive.RECORD).exists():
            archive.store(folder, snapshot, file.data)
        return Landing(snapshot, is_new=False)
    _write_parquet(folder, snapshot, parsed)
    archive.store(folder, snapshot, file.data)
    return Landing(snapshot, is_new=True)
