"""What a file changed in the data in force, and which other files still outrank it."""

from dataclasses import dataclass, replace

import pandas as pd

from ingest.landing import land, revisions
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.transaction import Transaction


@dataclass(frozen=True)
class Standing:
    changes: revisions.Changes
    outranked_by: list[tuple[Snapshot, int]]  # each with the rows in which it says otherwise
    rows_in_history: int = 0  # of Tesouro's yearly workbook, which only fills the history's gaps


def _ranked(snapshots: list[Snapshot]) -> list[Snapshot]:
    """The winner last. Of registers that holds for the series that an export can still correct."""
    return sorted(snapshots, key=lambda each: each.precedence)


def _rivals(snapshot: Snapshot, among: list[Snapshot]) -> list[Snapshot]:
    same = (snapshot.dataset, snapshot.subject)
    return [each for each in among if (each.dataset, each.subject) == same]


def of(transaction: Transaction, snapshot: Snapshot, in_force_before: list[Snapshot]) -> Standing:
    """For a publisher's file, which only adds to the others."""

    def frame(each: Snapshot) -> pd.DataFrame:
        return land.frame_of(transaction.archive, each)

    dataset, own = snapshot.dataset, frame(snapshot)
    before = [frame(each) for each in _ranked(_rivals(snapshot, in_force_before))]
    merged = pd.concat([own[:0], *before]).drop_duplicates(list(DATASETS[dataset].key), keep="last")
    changes = revisions.changes(dataset, merged, own)._replace(dropped=[])
    now = _ranked(_rivals(snapshot, transaction.state.in_force()))
    ids = [(each.source, each.id) for each in now]
    place = ids.index(key) + 1 if (key := (snapshot.source, snapshot.id)) in ids else 0
    disputes = [(e, len(revisions.changes(dataset, own, frame(e)).changed)) for e in now[place:]]
    outranked_by = [(each, rows) for each, rows in disputes if rows or not place]
    if dataset != "ntnb" or snapshot.subject == "history":
        return Standing(changes, outranked_by)
    histories = _rivals(replace(snapshot, subject="history"), in_force_before)
    days = {day for each in histories for day in frame(each)["date"]}
    return Standing(changes, outranked_by, int(own["date"].isin(days).sum()))
