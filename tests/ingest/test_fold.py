"""Seeded histories, on the fold and the schedule alone."""

import random
from datetime import date, timedelta
from itertools import pairwise

from ingest.store import log
from ingest.store.archive import DELIVERY, Snapshot
from ingest.store.log import Event
from ingest.store.state import State, fold
from transforms import schedule

HISTORIES, EVENTS = 2000, 9
YEARS, FIRST_DAY = (2027, 2028), date(2027, 2, 1)


def a_file(number, **facts):
    return vars(Snapshot(str(number), "inputs", "f", "f", f"{number:04}", "", 0, **facts))


def a_day(rng, year):
    return date(year, 1, 1) + timedelta(rng.randrange(365))


def a_row(rng, table):
    year, rate = rng.choice(YEARS), rng.choice((0.07, 0.08))
    first = a_day(rng, year)
    days = {"valid_from": first, "valid_to": first + timedelta(rng.randrange(1, 500))}
    if table == "periods":
        return {"year": year} | days
    act = {"segment": "transmission", "application_year": year, "act": rng.choice("ab")}
    return act | days | {"wacc_after_tax": rate}


def a_seal(rng, state):
    year = rng.choice(YEARS)
    number = sum(f"/{year}/" in place for place in state.seals) + 1
    period = a_row(rng, "periods") | {"period_is_assumed": rng.random() < 0.5}
    period["starts"] = rng.choice((None, a_day(rng, year)))
    rates = {
        "application_year": year,
        "revision": number,
        "wacc_after_tax": rng.choice((0.07, 0.08)),
    }
    return {"do": "sealed", "place": f"p/{year}/r{number}", "rates": rates, "period": period}


def targets(state):
    return [*({"file": key} for key in state.files), *({"place": place} for place in state.seals)]


def some_steps(rng, state, number):
    table, kind = rng.choice(("periods", "acts")), rng.choices(range(5), (3, 1, 3, 2, 1))[0]
    if kind == 0 or not targets(state):
        row = a_row(rng, table)
        change = rng.choices(([table, None, row], [table, row, None]), (4, 1))[0]
        return [{"do": "appended", "file": a_file(number, subject=DELIVERY, changes=[change])}]
    if kind == 1:
        added = {"do": "added", "file": a_file(number, subject=table)}
        return [added, {"do": "replaced", "table": table, "file": f"inputs/{number}"}]
    if kind == 2:
        return [a_seal(rng, state)]
    return [
        ({"do": "withdrawn", "reason": "x"} if kind == 3 else {"do": "restored"})
        | rng.choice(targets(state))
    ]


def history(seed):
    """The events, one a day, and the state that each day ended with."""
    rng, state, events, states = random.Random(seed), State(), [], []
    for number in range(1, EVENTS + 1):
        at = f"{FIRST_DAY + timedelta(number)}T12:00:00.000000+00:00"
        events.append(Event(number, at, "test", some_steps(rng, state, number)))
        for step in events[-1].steps:
            state.apply(step)
        states.append(state.copy())
    return events, states


def rows_of(state, table):
    return [change.after for _, change in state.table(table).changes.values() if change.after]


def days_in_force(state):
    blank = dict.fromkeys(
        ("revision", "act", "act_date", "valid_from", "starts", "wacc_before_tax")
    )
    blank |= {"segment": "transmission", "source": ""}
    decided = [blank | {"kind": "published", "application_year": 2026, "wacc_after_tax": 0.06}]
    decided += [blank | {"kind": "act"} | row for row in rows_of(state, "acts")]
    standing = (each for each in state.seals.values() if not each.withdrawn)
    decided += [blank | {"kind": "seal"} | each.rates | each.period for each in standing]
    years = [{"segment": "transmission", "application_year": year} for year in (2026, *YEARS)]
    periods = [*schedule.periods(decided, rows_of(state, "periods"), years)]
    return [row for row in schedule.days_in_force(decided, periods) if row["valid_from"]]


def test_every_day_has_at_most_one_rate():
    split = 0
    for seed in range(HISTORIES):
        spans = sorted(days_in_force(history(seed)[1][-1]), key=lambda row: row["valid_from"])
        assert all(row["valid_from"] <= row["valid_to"] for row in spans), seed
        assert all(old["valid_to"] < new["valid_from"] for old, new in pairwise(spans)), seed
        split += len(spans) > len({row["application_year"] for row in spans})
    assert split > HISTORIES / 10


def test_withdrawing_and_restoring_is_no_change_whatever_comes_between():
    for seed in range(HISTORIES):
        rng, (events, states) = random.Random(seed), history(seed)
        first = rng.randrange(1, EVENTS)
        target = rng.choice(targets(states[first - 1]))
        if any(
            step["do"] in ("withdrawn", "restored") and target.items() <= step.items()
            for e in events
            for step in e.steps
        ):
            continue
        last = rng.randrange(first, EVENTS + 1)
        out, back = (
            Event(0, "", "", [step | target])
            for step in ({"do": "withdrawn", "reason": "x"}, {"do": "restored"})
        )
        state = fold([*events[:first], out, *events[first:last], back, *events[last:]])
        assert state == states[-1] and days_in_force(state) == days_in_force(states[-1]), seed


def test_a_withdrawn_file_is_as_if_it_had_never_been_given():
    for seed in range(HISTORIES):
        events, states = history(seed)
        key = random.Random(seed).choice([*states[-1].files])
        number = int(key.removeprefix("inputs/"))
        others = [
            e
            for e in events
            if e.number != number and all(step.get("file") != key for step in e.steps)
        ]
        withdrawn = fold(
            [*events, Event(0, "", "", [{"do": "withdrawn", "file": key, "reason": "x"}])]
        )
        assert withdrawn.in_force() == fold(others).in_force(), seed


def test_the_fold_up_to_a_day_is_the_state_that_the_day_had():
    for seed in range(HISTORIES):
        events, states = history(seed)
        number = seed % EVENTS + 1
        assert fold(log.up_to(events, FIRST_DAY + timedelta(number))) == states[number - 1], seed
