"""Two results side by side. Whatever sets one rate against another prints these rows."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ingest.errors import WaccError
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.database import Database, Row

Rates = dict[tuple[int, str], Row]  # by year and method
# Far below any rounding that is shown, and above the noise of another library version.
SAME = 1e-12
# Half of the last digit of an effect.
NOTHING = 5e-7


class Change(NamedTuple):
    """Of one figure."""

    name: str
    before: float | None
    after: float | None
    effect: float | None = None  # its part in the change of the rate
    note: str = ""


class Moved(NamedTuple):
    """One rate on both sides. A side that has no such rate is empty."""

    year: int
    method: Method
    before: Row
    after: Row

    def change(self, name: str = "wacc_after_tax", as_printed: bool = False) -> float | None:
        old, new = self.before.get(name), self.after.get(name)
        if old is None or new is None:
            return None
        return float(output.rounded(new, 4) - output.rounded(old, 4) if as_printed else new - old)

    @property
    def statuses(self) -> list[str]:
        return [*dict.fromkeys(row["status"] for row in self[2:] if "status" in row)]

    @property
    def is_the_same(self) -> bool:
        changes = [self.change(name) for name in RATES]
        return (
            all(each is not None and abs(each) < SAME for each in changes) and not self.statuses[1:]
        )

    def figures(self) -> list[Change]:
        names = (
            name
            for name in catalog.figures()
            if self.before.get(name) is not None or self.after.get(name)
        )
        return [Change(name, self.before.get(name), self.after.get(name)) for name in names]

    def components(self, database: Database) -> list[Change]:
        """The effects add up to the change of the rate."""
        sides = (self.before, self.after)
        optional = [n for n in catalog.OPTIONAL_COMPONENTS if any(row.get(n) for row in sides)]
        old, new = (
            {n: row[n] for n in self.method.components} | {n: row.get(n) or 0.0 for n in optional}
            for row in sides
        )
        (effects,) = database.attribute([(old, new)])
        return [Change(name, old[name], new[name], effects[name]) for name in old]

    def surprise(self, database: Database) -> str:
        """Why the rate went the other way from its components, if it did."""
        total = self.change()
        if not total or not self.method.is_rolling or abs(self.change("debt_share") or 0) < SAME:
            return ""
        (share,) = (each for each in self.components(database) if each.name == "debt_share")
        others = total - (share.effect or 0)
        if others * total >= 0 or min(abs(others), abs(total)) < NOTHING:
            return ""
        return tr(
            "For {segment}, the debt share goes from {before:.2%} to {after:.2%}, which is worth "
            "{effect:+.2f} bp and outweighs the {others:+.2f} bp of the other components. The "
            "debt is a multiple of the regulatory EBITDA, which grows with the rate itself "
            "(§14-16).",
            segment=self.method.title_word,
            before=share.before,
            after=share.after,
            effect=1e4 * (share.effect or 0),
            others=1e4 * others,
        )


def keyed(rows: Iterable[Row]) -> Rates:
    return {(row["application_year"], row["method"]): row for row in rows}


def rates_of(database: Database | None) -> Rates:
    """Those of the rule in force."""
    query = "FROM rates SEMI JOIN (FROM methods WHERE family = 'rolling') USING (method)"
    return keyed(database.rows(query) if database else ())


def compare(before: Rates, after: Rates) -> list[Moved]:
    """Year by year, transmission first."""
    keys = sorted(before | after, key=lambda key: (key[0], key[1] != catalog.DEFAULT_METHOD))
    return [
        Moved(
            year,
            catalog.method_named(name),
            before.get((year, name), {}),
            after.get((year, name), {}),
        )
        for year, name in keys
    ]


def printed(rates: Iterable[float | None]) -> str:
    """After tax and before tax, as a dispatch has them."""
    figures = (output.figure(RATES[0], rate) for rate in rates)
    return " / ".join(filter(None, figures)) or tr("no rate")


def rates_table(moved: Iterable[Moved], labels: Sequence[str], note: str = "") -> str:
    lines = (
        [
            str(each.year),
            each.method.title_word,
            *(output.figure(RATES[0], row.get(RATES[0]), 4) or tr("no rate") for row in each[2:]),
            output.basis_points(each.change(), 2),
            " -> ".join(dict.fromkeys(printed(map(row.get, RATES)) for row in each[2:])),
            "" if each.statuses == ["computed"] else " -> ".join(map(output.word, each.statuses)),
        ]
        for each in moved
    )
    header = [tr("Year"), tr("Real rate after tax"), *labels, tr("Change")]
    header += [tr("As printed, after / before tax"), ""]
    return output.Table(header, lines, range(2, 5), note).text


def table(
    labels: Sequence[str],
    changes: Iterable[Change],
    facts: Mapping[str, Sequence[str]] | None = None,
    places: int = 4,
) -> str:
    """`facts` are what each side says in words. A column with nothing in it is left out."""
    lines, effects = [], []
    for name, before, after, effect, note in changes:
        both = (output.figure(name, value, places) for value in (before, after))
        moved = None if before is None or after is None else after - before
        lines.append(
            [
                catalog.label(name),
                *both,
                output.difference(name, moved),
                output.basis_points(effect),
                note,
            ]
        )
        effects += [effect] if effect is not None else []
    if effects:
        lines.append([output.word("total"), "", "", "", output.basis_points(sum(effects)), ""])
    lines += [[name, *both, "", "", ""] for name, both in (facts or {}).items()]
    header = ["", *labels, tr("Change"), tr("Effect"), tr("Note")]
    shown = [n for n in range(len(header)) if n < 3 or any(line[n] for line in lines)]
    return output.Table(
        [header[n] for n in shown], ([line[n] for n in shown] for line in lines)
    ).text


def move(before: Database, after: Database, method: Method, year: int) -> float | None:
    """The change in one rate. None unless both give it, with the same status."""
    old, new = before.rate(method, year), None
    with suppress(WaccError):  # the seal of an earlier release may not take another rule
        new = after.rate(method, year)
    return new["rate"] - old["rate"] if old and new and old["status"] == new["status"] else None
