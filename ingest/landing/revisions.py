"""A new snapshot against the one before it: what was revised, and what cannot be right."""

from datetime import timedelta

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import Parsed
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS

# Vendors round adjusted closes, so the same day's return wobbles between downloads.
_RETURN_NOISE = 1e-4
_ANOTHER_COMPANY = 0.005


def check_not_shrunk(snapshot: Snapshot, earlier_downloads: list[Snapshot]) -> None:
    """Each download holds the whole history, so a smaller one was cut."""
    if not earlier_downloads:
        return
    last = earlier_downloads[-1]
    if snapshot.rows < 0.9 * last.rows or (snapshot.vintage or "9") < (last.vintage or ""):
        raise BadInput(
            f"it has {snapshot.rows:,} rows to {snapshot.vintage}, but the last download had "
            f"{last.rows:,} to {last.vintage}: it looks cut short"
        )


def _revised_returns(parsed: Parsed, earlier: pd.DataFrame) -> int:
    known_since = min(earlier["date"])
    recycled = f"the ticker {parsed.subject} seems to belong to another company now"
    if parsed.listed_since and parsed.listed_since > known_since + timedelta(days=365):
        raise BadInput(f"{recycled}: listed on {parsed.listed_since}, known since {known_since}")
    both = parsed.frame.merge(earlier, on="date", suffixes=("", "_earlier"))
    drift = (both["adjusted_close"] / both["adjusted_close_earlier"]).pct_change().abs()
    if len(both) >= 20 and (drift > _ANOTHER_COMPANY).mean() > 0.25:
        raise BadInput(f"{recycled}: its past returns do not match those already landed")
    return int((drift > _RETURN_NOISE).sum())


def count(parsed: Parsed, earlier: pd.DataFrame) -> int:
    """How many values differ where both snapshots have one."""
    if parsed.dataset == "prices":
        return _revised_returns(parsed, earlier)
    dataset = DATASETS[parsed.dataset]
    # In the register, a new name or the end of an issue is no revision of its terms.
    key = ["code"] if parsed.dataset == "register" else list(dataset.key)
    values = [name for name in dataset.columns if name not in (*dataset.key, "ended")]
    both = parsed.frame.drop_duplicates(key).merge(
        earlier.drop_duplicates(key), on=key, suffixes=("", "_earlier")
    )
    pairs = (both[[name, f"{name}_earlier"]].dropna() for name in values)
    return sum(int((pair.iloc[:, 0] != pair.iloc[:, 1]).sum()) for pair in pairs)
