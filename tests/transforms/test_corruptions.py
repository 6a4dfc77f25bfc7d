"""No corruption of the invented February moves its rate by half a basis point and can be sealed.

CORRUPTIONS=600 tries more than the few that the suite has time for.
"""

import os
import random
from datetime import timedelta

import pytest

from ingest.errors import WaccError
from tests.support import february as world
from tests.support.harness import BP

FILES = world.files() | world.entries_by_hand()
# Each of these is refused, leaves no computed rate, or moves it.
TELLING = [0, 1, 3, 5, 6, 7, 9, 17, 20, 24, 25, 36, 39, 45, 49, 53, 60, 61, 295]


def numbers(row):
    return [key for key, value in row.items() if isinstance(value, float)]


def scale(rows, chance):
    factor = chance.choice([0.001, 0.01, 0.1, 0.5, 2, 10, 100, 1000, -1])
    keys = numbers(rows[0])
    keys = chance.choice([keys, chance.sample(keys, min(1, len(keys)))])
    return [row | {key: row[key] * factor for key in keys} for row in rows]


def shift(rows, chance):
    if "date" in rows[0] and chance.random() < 0.6:
        days = timedelta(chance.choice([-364, -7, -1, 1, 7, 28, 364]))
        return [row | {"date": row["date"] + days} for row in rows]
    step = chance.choice([-3, -1, 1, 3, 10])
    return [row | {key: row[key] + step for key in numbers(row)} for row in rows]


def drop(rows, chance):
    return chance.choice([[], rows[::2], rows[: len(rows) // 2], rows[len(rows) // 2 :]])


def swap(rows, chance):
    keys = numbers(rows[0])
    if len(keys) > 1 and chance.random() < 0.7:
        first, second = chance.sample(keys, 2)
        return [row | {first: row[second], second: row[first]} for row in rows]
    return [
        row | {key: other[key] for key in keys} for row, other in zip(rows, rows[::-1], strict=True)
    ]


def duplicate(rows, chance):
    renamed = [row | {"code": f"X{row['code']}"} for row in rows if "code" in row]
    return rows + chance.choice([rows, renamed or rows])


def blank(rows, chance):
    keys = [key for key in rows[0] if key in ("spread", "index", "share", "cost", "td_share")]
    return [row | dict.fromkeys(chance.sample(keys, min(1, len(keys))), "") for row in rows]


def corrupted(seed):
    """One file, in whole, in its newest year, or in one row."""
    chance = random.Random(seed)
    source = chance.choice([*sorted({name.split("/")[0] for name in FILES}), "inputs"])
    names = [name for name in FILES if name.startswith(source)]
    name = names[0] if source != "inputs" and chance.random() < 0.4 else chance.choice(names)
    rows, spoil = FILES[name].rows, [scale, shift, drop, swap, duplicate, blank][seed % 6]
    newest = 2025 if source == "workbook" else 2026
    recent = [n for n, row in enumerate(rows) if "date" in row and row["date"].year >= newest]
    recent = recent or range(len(rows))
    hit = set(chance.choice([range(len(rows)), recent, [chance.choice(recent[:8])]]))
    spoilt = spoil([row for n, row in enumerate(rows) if n in hit], chance)
    return name, [*(row for n, row in enumerate(rows) if n not in hit), *spoilt]


@pytest.mark.parametrize("seed", range(int(os.environ.get("CORRUPTIONS", 0))) or TELLING)
def test_a_corruption_is_refused_blocked_or_harmless(new_february, february_rate, seed):
    name, rows = corrupted(seed)
    source, file = name.split("/")
    refused = new_february.forget_file(name).add(source, file, FILES[name].render(rows)).code
    try:
        rate = not refused and new_february.calculate().rate(2027)
    except WaccError as error:
        assert "outside 0-100%" in str(error)
        return
    sealable = rate and rate["status"] == "computed"
    moved = rate["rate"] - february_rate["rate"] if sealable else 0
    assert seed not in TELLING or not sealable or abs(moved) > 1e-3 * BP, "it tests nothing"
    assert abs(moved) < 0.5 * BP or new_february.blocking(2027), f"{name}: {moved / BP:+.1f} bp"
