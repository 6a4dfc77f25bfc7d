"""Seeded sequences of sealing, practising, rectifying, withdrawing, restoring and overriding."""

import random
from dataclasses import dataclass, field, replace
from typing import NamedTuple

YEARS, PRACTICE_YEARS = (2027, 2028, 2029), (2025, 2026)
VALUES = {"risk_free": (0.052, 0.055, 0.058), "tax_rate": (0.30, 0.32, 0.34)}


class Step(NamedTuple):
    action: str
    year: int
    parameter: str = ""
    value: float | None = None  # None takes the override out


def steps(seed, count, years=YEARS):
    """Sealing a year that has a seal rectifies it."""
    rng = random.Random(seed)
    for _ in range(count):
        action = rng.choices(
            ("seal", "practise", "withdraw", "restore", "override"), (5, 1, 1.5, 1, 5)
        )[0]
        year = rng.choice(PRACTICE_YEARS if action == "practise" else years)
        if action == "override":
            parameter = rng.choice([*VALUES])
            value = rng.choice((*VALUES[parameter], None))
            yield Step(action, year - rng.choice((1, 1, 3)), parameter, value)
        else:
            yield Step(action, year)


@dataclass(frozen=True)
class Seal:
    year: int
    decided: dict  # the overrides that it took, by reference year and parameter
    figures: list
    is_withdrawn: bool = False


@dataclass
class History:
    overrides: dict = field(default_factory=dict)
    seals: list = field(default_factory=list)

    def in_force(self):
        return {seal.year: seal for seal in self.seals if not seal.is_withdrawn}

    def copy(self):
        return History(dict(self.overrides), [*self.seals])

    def take(self, step):
        """Any step but a sealing, which needs a calculation."""
        if step.action == "override":
            self.overrides[step.year, step.parameter] = step.value
            self.overrides = {key: value for key, value in self.overrides.items() if value}
            return
        withdraws = step.action == "withdraw"
        for n, seal in reversed([*enumerate(self.seals)]):
            if seal.year == step.year and seal.is_withdrawn != withdraws:
                self.seals[n] = replace(seal, is_withdrawn=withdraws)
                return
