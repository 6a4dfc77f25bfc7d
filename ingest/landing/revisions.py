"""A snapshot against another of the same subject: what changed, and what cannot be right."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

import pandas as pd

from ingest.code_names import word
from ingest.errors import BadInput
from ingest.landing.parser import Parsed
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.state import Change
from ingest.translation import joined, tr

# Vendors round adjusted closes, so the same day's return wobbles between downloads.
_RETURN_NOISE = 1e-4
_ANOTHER_COMPANY = 0.005
_ENOUGH_DAYS = 20
# The S&P 500's dividends have added over 1% in every year.
_DIVIDENDS_A_YEAR = 0.008
# In the register, the end of an issue is no revision of its terms.
_NOT_VALUES = ("ended", "note", "row", "cell", "cause")


class Changes(NamedTuple):
    """The keys of the rows."""

    added: list[str]
    changed: list[str]
    dropped: list[str]
    values: int = 0  # that differ where both have one

    @classmethod
    def of_rows(cls, changes: Sequence[Change]) -> "Changes":
        """Of an analyst's table."""
        keys = [
            (" ".join(map(str, each.key)), bool(each.before), bool(each.after)) for each in changes
        ]
        return cls(
            [key for key, was, _ in keys if not was],
            [key for key, was, stays in keys if was and stays],
            [key for key, _, stays in keys if not stays],
        )

    @property
    def text(self) -> str:
        def part(verb: str, keys: list[str]) -> str:
            some = "; ".join(keys[:3]) + ("; ..." if keys[3:] else "")
            return tr("{count:,} {verb}", count=len(keys), verb=word(verb)) + (
                f" ({some})" if keys and verb != "added" else ""
            )

        return joined(", ", map(part, ("added", "changed", "dropped"), self[:3]))


def _drift(frame: pd.DataFrame, earlier: pd.DataFrame) -> "pd.Series[float]":
    """By day, how much the two returns differ. Levels differ at every dividend."""
    both = frame.merge(earlier, on="date", suffixes=("", "_earlier")).set_index("date").sort_index()
    return (both["adjusted_close"] / both["adjusted_close_earlier"]).pct_change()


def changes(dataset: str, before: pd.DataFrame, after: pd.DataFrame) -> Changes:
    key = ["code"] if dataset == "register" else list(DATASETS[dataset].key)
    old, new = (frame.drop_duplicates(key).set_index(key) for frame in (before, after))
    common = new.index.intersection(old.index)
    if dataset == "prices":
        drift = _drift(after, before).abs()
        changed = [str(day) for day in drift.index[drift > _RETURN_NOISE]]
        values = len(changed)
    else:
        skipped = (*DATASETS[dataset].key, *_NOT_VALUES)
        names = [n for n in DATASETS[dataset].columns if n not in skipped and n in old and n in new]
        left, right = (frame.loc[common, names].astype(object) for frame in (old, new))
        revised = (left != right) & left.notna() & right.notna()
        changed = _keys(common[(revised | (left.isna() != right.isna())).any(axis=1)])
        values = int(revised.to_numpy().sum())
    added, dropped = (_keys(a.index.difference(b.index)) for a, b in ((new, old), (old, new)))
    return Changes(added, changed, dropped, values)


def _keys(index: "pd.Index[str]") -> list[str]:
    keys = (key if isinstance(key, tuple) else (key,) for key in list(index))
    return [" ".join(str(part).removesuffix(".0") for part in key) for key in keys]


def _conflict(other: Snapshot, cause: str) -> BadInput:
    return BadInput(
        tr(
            "{cause}. If {label} is the wrong one: {how_to_withdraw}",
            cause=cause,
            label=other.label,
            how_to_withdraw=other.how_to_withdraw,
        )
    )


def check_not_shrunk(snapshot: Snapshot, earlier_downloads: list[Snapshot]) -> None:
    """Each download holds the whole history, so a smaller one was cut."""
    if not earlier_downloads:
        return
    last = earlier_downloads[-1]
    if snapshot.rows < 0.9 * last.rows or (snapshot.vintage or "9") < (last.vintage or ""):
        raise _conflict(
            last,
            tr(
                "it has {rows:,} rows to {vintage}, but the last download had {rows_before:,} to "
                "{vintage_before}: it looks cut short",
                rows=snapshot.rows,
                vintage=snapshot.vintage,
                rows_before=last.rows,
                vintage_before=last.vintage,
            ),
        )


def check_same_security(parsed: Parsed, other: Snapshot, earlier: pd.DataFrame) -> bool:
    """False where the two share too few days to tell."""
    known_since = min(earlier["date"])
    recycled = tr(
        "it and {label} both claim {subject}, but one is another company's",
        label=other.label,
        subject=parsed.subject,
    )
    if parsed.listed_since and parsed.listed_since > known_since + timedelta(days=365):
        raise _conflict(
            other,
            tr(
                "{recycled}: listed on {listed_since}, known since {known_since}",
                recycled=recycled,
                listed_since=parsed.listed_since,
                known_since=known_since,
            ),
        )
    drift = _drift(parsed.frame, earlier).dropna()
    if len(drift) < _ENOUGH_DAYS:
        return False
    if (drift.abs() > _ANOTHER_COMPANY).mean() > 0.25:
        raise _conflict(
            other,
            tr(
                "{recycled}, or has its dates shifted: their returns do not match",
                recycled=recycled,
            ),
        )
    years = (drift.index[-1] - drift.index[0]).days / 365
    one_sided = abs((drift > 0).mean() - (drift < 0).mean()) > 0.4
    if (
        parsed.subject.startswith("^")
        and one_sided
        and abs(drift.sum()) > _DIVIDENDS_A_YEAR * years
    ):
        cause = tr(
            "its returns drift steadily from those of {label}: one is the price index",
            label=other.label,
        )
        raise _conflict(other, tr("{cause}, which lacks the dividends", cause=cause))
    return True
