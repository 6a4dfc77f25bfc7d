"""Which rate is in force on each day. It is a pure function of what was decided.

An act, which ANEEL signed, prevails over a seal, and a seal over a figure that we have only read.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from itertools import groupby, pairwise
from typing import Any

from transforms.catalog import RATES

Row = dict[str, Any]
_DAY = timedelta(days=1)
_FIRST_MONTH = 3  # the regulation does not fix the period, so we assume March to February


def _of_year(rows: Sequence[Row], segment: str, year: int, kind: str) -> list[Row]:
    """In the order in which they were decided."""
    own = (
        r for r in rows if (r["segment"], r["application_year"], r["kind"]) == (segment, year, kind)
    )
    return sorted(
        own,
        key=lambda r: (
            r["revision"] or 0,
            r["act_date"] or r["valid_from"] or date.min,
            r["source"],
        ),
    )


def _stated(
    decided: Sequence[Row], confirmed: Sequence[Row], segment: str, year: int
) -> Row | None:
    """The period that nothing around it can move."""
    own = next((row for row in confirmed if row["year"] == year), None)
    if acts := _of_year(decided, segment, year, "act"):
        first, last = min(a["valid_from"] for a in acts), max(a["valid_to"] for a in acts)
        return {"valid_from": first, "valid_to": last, "period_is_assumed": False}
    if seals := [each for each in _of_year(decided, segment, year, "seal") if each["valid_from"]]:
        ends = {name: seals[-1][name] for name in ("valid_from", "valid_to")}
        is_confirmed = own is not None and ends.items() <= own.items()
        return ends | {"period_is_assumed": seals[-1]["period_is_assumed"] and not is_confirmed}
    return own and {
        "valid_from": own["valid_from"],
        "valid_to": own["valid_to"],
        "period_is_assumed": False,
    }


def periods(
    decided: Sequence[Row], confirmed: Sequence[Row], years: Sequence[Row]
) -> Iterator[Row]:
    """One for each segment and year. An assumed one gives way to the stated ones on each side."""
    dated = (row for row in decided if row["kind"] in ("act", "seal"))
    for segment, year in sorted({(r["segment"], r["application_year"]) for r in (*years, *dated)}):
        before, own, after = (_stated(decided, confirmed, segment, year + n) for n in (-1, 0, 1))
        assumed = {
            "valid_from": before["valid_to"] + _DAY if before else date(year, _FIRST_MONTH, 1),
            "valid_to": (after["valid_from"] if after else date(year + 1, _FIRST_MONTH, 1)) - _DAY,
            "period_is_assumed": True,
        }
        yield {"segment": segment, "application_year": year} | (own or assumed)


def _agree(act: Row, revision: Row) -> bool:
    return all(act[n] in (None, revision[n]) for n in RATES)


def _claims(decided: Sequence[Row], period: Row) -> list[Row]:
    """One year's decisions, each with its days. A later one covers an earlier one."""
    segment, year, first = period["segment"], period["application_year"], period["valid_from"]
    seals = _of_year(decided, segment, year, "seal")
    revisions = [
        seal | period | {"valid_from": max(seal["starts"] or first, first)} for seal in seals
    ]
    others = []
    for act in _of_year(decided, segment, year, "act"):
        # An act that signs a revision only names it, and so undoes no later rectification.
        if signed := next((r for r in revisions if not r["act"] and _agree(act, r)), None):
            signed |= {"act": act["act"], "valid_from": act["valid_from"]}
        else:
            others.append(act | {"period_is_assumed": False, "differs_from_seal": bool(seals)})
    standing = [
        revision
        for n, revision in enumerate(revisions, 1)
        if all(later["valid_from"] > revision["valid_from"] for later in revisions[n:])
    ]
    if standing or others:
        return sorted([*standing, *others], key=lambda each: each["valid_from"])
    read = _of_year(decided, segment, year, "printed") or _of_year(
        decided, segment, year, "published"
    )
    return [each | period for each in read[:1]]


def _holder(day: date, claims: Sequence[Row]) -> Row | None:
    """The last claim that has the day."""
    return next((c for c in reversed(claims) if c["valid_from"] <= day <= c["valid_to"]), None)


def _runs(claims: Sequence[Row], value_on: Callable[[date], Any]) -> Iterator[tuple[Any, Row]]:
    """Each run of days that have one value, which can change only where a claim starts or ends."""
    edges = sorted(
        {day for each in claims for day in (each["valid_from"], each["valid_to"] + _DAY)}
    )
    for value, group in groupby(pairwise(edges), lambda piece: value_on(piece[0])):
        pieces = [*group]
        yield value, {"valid_from": pieces[0][0], "valid_to": pieces[-1][1] - _DAY}


def days_in_force(decided: Sequence[Row], year_periods: Sequence[Row]) -> list[Row]:
    """One row for each run of days with one rate, and one with no days for a year that has none."""
    spans: list[Row] = []
    claims: list[Row] = []
    for _, own in groupby(year_periods, lambda period: period["segment"]):
        of_segment = [claim for period in own for claim in _claims(decided, period)]
        runs = _runs(of_segment, partial(_holder, claims=of_segment))
        spans += [claim | days for claim, days in runs if claim]
        claims += of_segment
    undated = {(row["segment"], row["application_year"]): row for row in (*decided, *claims)}
    for span in spans:
        undated.pop((span["segment"], span["application_year"]), None)
    return spans + [row | {"valid_from": None, "valid_to": None} for row in undated.values()]


def _rates_on(day: date, sides: Sequence[Sequence[Row]]) -> list[tuple[float, float] | None]:
    rows = (_holder(day, side) for side in sides)
    return [(row["wacc_after_tax"], row["wacc_before_tax"]) if row else None for row in rows]


def changed_days(before: Sequence[Row], after: Sequence[Row]) -> Iterator[Row]:
    """Of two results of `days_in_force`: each run of days whose rates differ, with both pairs."""
    for segment in sorted({row["segment"] for row in (*before, *after)}, reverse=True):
        sides = [
            [row for row in rows if row["segment"] == segment and row["valid_from"]]
            for rows in (before, after)
        ]
        for (old, new), days in _runs([*sides[0], *sides[1]], partial(_rates_on, sides=sides)):
            if old != new:
                yield days | {"segment": segment, "before": old, "after": new}
