"""From a file's bytes to a snapshot: parse, validate, archive, and write the Parquet."""

import io
from dataclasses import dataclass, replace
from datetime import date, timedelta

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ingest.errors import BadInput, about
from ingest.landing import revisions
from ingest.landing.parser import Parsed, Parser, is_html
from ingest.store.archive import Archive, Snapshot, safe_name, sha256, snapshot_id
from ingest.store.datasets import COMPANIONS, DATASETS
from ingest.store.folder import INPUTS
from ingest.store.state import State
from ingest.store.transaction import Transaction
from ingest.tables import edition, limits
from ingest.tables.reader import without_repeats
from ingest.translation import ENGLISH, from_stored, speaking, to_stored, told_in, tr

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

    def accepted(self) -> "Landing":
        if self.snapshot.rejected:
            raise BadInput(from_stored(self.snapshot.rejected))
        return self


@speaking(ENGLISH)  # for the texts in its rows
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


def _as_parquet(snapshot: Snapshot, parsed: Parsed) -> dict[str, bytes]:
    files = {}
    for dataset in (parsed.dataset, *COMPANIONS.get(parsed.dataset, ())):
        types = DATASETS[dataset].columns | {"snapshot_id": "VARCHAR"}
        schema = pa.schema({name: _ARROW_TYPES[kind] for name, kind in types.items()})
        frame = parsed.companions.get(dataset, parsed.frame).assign(snapshot_id=snapshot.id)
        content = io.BytesIO()
        pq.write_table(pa.Table.from_pandas(frame, schema, preserve_index=False), content)
        files[dataset] = content.getvalue()
    return files


def parse_again(archive: Archive, parser: Parser, snapshot: Snapshot) -> Parsed:
    """With the readers of the snapshot's own edition."""
    content = limits.gunzipped(archive.read(snapshot))
    with about(archive.path_of(snapshot)), edition.reading_as(snapshot.reader):
        return _parse(parser, content, snapshot.subject)


def with_rows(archive: Archive, parser: Parser, snapshot: Snapshot) -> Snapshot:
    """For a file from before format 6, whose rows were not kept with it."""
    return archive.keep(
        snapshot, None, _as_parquet(snapshot, parse_again(archive, parser, snapshot))
    )


def frame_of(archive: Archive, snapshot: Snapshot, dataset: str = "") -> pd.DataFrame:
    content = archive.read(snapshot, dataset or snapshot.dataset)
    frame: pd.DataFrame = pq.read_table(pa.BufferReader(content)).to_pandas()
    return frame


def read_otherwise(
    archive: Archive, parser: Parser, snapshot: Snapshot
) -> revisions.Changes | None:
    """How today's reader would change the rows that were first read, if at all. Raises `BadInput`
    if it would refuse the file."""
    today = _parse(parser, limits.gunzipped(archive.read(snapshot)), snapshot.subject)
    frames = {snapshot.dataset: today.frame} | today.companions
    found = (revisions.changes(n, frame_of(archive, snapshot, n), frames[n]) for n in frames)
    return next((each for each in found if each.changed or each.dropped), None)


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
        notes=[[told_in(ENGLISH, kind), to_stored(detail)] for kind, detail in parsed.notes],
    )


def _siblings(state: State, snapshot: Snapshot) -> list[Snapshot]:
    """The snapshots in use of the same subject: for prices, from any vendor."""
    return [
        other
        for other in state.accepted(None if snapshot.dataset == "prices" else snapshot.source)
        if (other.dataset, other.subject) == (snapshot.dataset, snapshot.subject)
        and not other.withdrawn
    ]


def _compared(transaction: Transaction, snapshot: Snapshot, parsed: Parsed) -> Snapshot:
    siblings = [] if snapshot.source == INPUTS else _siblings(transaction.state, snapshot)
    own = [other for other in siblings if other.source == snapshot.source]
    if snapshot.downloaded and parsed.is_cumulative:
        revisions.check_not_shrunk(snapshot, [other for other in own if other.downloaded])
    for other in reversed(siblings) if parsed.dataset == "prices" else ():
        if revisions.check_same_security(parsed, other, frame_of(transaction.archive, other)):
            break
    if not own:
        return snapshot
    changes = revisions.changes(
        parsed.dataset, frame_of(transaction.archive, own[-1]), parsed.frame
    )
    return replace(snapshot, revised_values=changes.values, compared_with=own[-1].id)


def _given_again(
    transaction: Transaction, parser: Parser, known: Snapshot, data: bytes, at: str
) -> Landing:
    """The later add wins, and brings a withdrawn file back, as today's reader reads it."""
    try:
        parsed = _parse(parser, limits.gunzipped(data), known.subject)
    except BadInput as error:
        held = tr(
            "{error}. An earlier release stored it; to take it out: {how_to_withdraw}",
            error=error,
            how_to_withdraw=known.how_to_withdraw,
        )
        return Landing(replace(known, rejected=to_stored(held)), is_new=False)
    again = _described(replace(known, withdrawn=None, added_at=at, reader=edition.CURRENT), parsed)
    again = transaction.archive.keep(again, data, _as_parquet(again, parsed))
    transaction.add(again)
    return Landing(again, is_new=False)


def _met_again(transaction: Transaction, known: Snapshot, file: Incoming, at: str) -> Landing:
    transaction.archive.keep(known, file.data, {})
    if file.requested_subject is not None and not known.withdrawn:
        served = (
            each for each in _siblings(transaction.state, known) if each.source == known.source
        )
        latest = max(
            served, key=lambda each: (each.vintage, each.served_again_at or each.fetched_at)
        )
        if latest.id != known.id and latest.vintage == known.vintage:
            known = replace(known, served_again_at=at)
            transaction.add(known)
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


def land(transaction: Transaction, parser: Parser, file: Incoming, at: str) -> Landing:
    """Land `file`, or keep it aside: the snapshot's `rejected` then says why."""
    digest = sha256(file.data)
    snapshot = Snapshot(
        id=snapshot_id(digest, ""),
        source=parser.name,
        name=safe_name(file.name),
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
        snapshot = replace(snapshot, id=snapshot_id(digest, named_subject))
        if known := transaction.state.files.get(snapshot.key):
            _check_subject(known.subject, file)
            if file.by_hand:
                return _given_again(transaction, parser, known, file.data, at)
            return _met_again(transaction, known, file, at)
        parsed = _parse(parser, content, named_subject)
        _check_subject(parsed.subject, file)
        snapshot = _compared(transaction, _described(snapshot, parsed), parsed)
    except BadInput as error:
        snapshot = replace(snapshot, rejected=to_stored(error))
        if snapshot.key not in transaction.state.files:
            transaction.add(transaction.archive.keep(snapshot, file.data, {}))
        return Landing(snapshot, is_new=False)
    snapshot = transaction.archive.keep(snapshot, file.data, _as_parquet(snapshot, parsed))
    transaction.add(snapshot)
    return Landing(snapshot, is_new=True)
