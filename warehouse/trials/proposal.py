"""A proposal: rows of the table rules that are only tried."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ingest.analyst.deliveries import whole_row
from ingest.errors import BadInput, UsageError, about
from ingest.store.analyst_tables import TABLES
from ingest.tables import limits
from ingest.tables.reader import read_table
from ingest.translation import tr
from transforms import catalog, rules
from transforms.scenario import FieldError
from warehouse.database import Row
from warehouse.questions.settings import split
from warehouse.trials.request import Request

_YEAR = "first_application_year"
_COLUMNS = [
    replace(column, optional=column.optional or column.name in (_YEAR, "citation"))
    for column in TABLES["rules"]
]
_MOST_PROVISIONS = 40
_ANCHOR = ("premium_anchor", "premium_anchor_year", "premium_first_year")


class Proposal(NamedTuple):
    name: str
    provisions: Sequence[Row]  # one with no first year has always applied

    @property
    def first_year(self) -> int | None:
        years = [row[_YEAR] for row in self.provisions]
        return None if None in years else min(years)

    @property
    def as_rules(self) -> list[Row]:
        first = catalog.method_named(catalog.DEFAULT_METHOD).first_application_year
        always = {_YEAR: first, "restates": True}
        return [row if (row[_YEAR] or 0) >= first else row | always for row in self.provisions]

    @property
    def parts(self) -> list["Proposal"]:
        """Each provision alone. Those of the premium's anchor make sense only as one."""
        groups: dict[object, list[Row]] = {}
        for n, row in enumerate(self.provisions):
            groups.setdefault("anchor" if row["rule"] in _ANCHOR else n, []).append(row)
        return [Proposal(self.name, own) for own in groups.values()]


def _checked(name: str, provisions: list[Row]) -> Proposal:
    keys = [(row["rule"], row["segment"], row[_YEAR]) for row in provisions]
    if twice := next((key for key in keys if keys.count(key) > 1), None):
        raise BadInput(tr("it gives {rule} twice for the same years", rule=twice[0]))
    if not 0 < len(provisions) <= _MOST_PROVISIONS:
        raise BadInput(tr("a proposal has from 1 to {most} rows", most=_MOST_PROVISIONS))
    try:
        rules.check_together(provisions)
    except UsageError as error:
        raise BadInput(str(error)) from None
    return Proposal(name, provisions)


def read(path: Path) -> Proposal:
    with about(path):
        table = read_table(limits.read_file(path), _COLUMNS, report_unknown=True)
        provisions = []
        for typed in table.frame.astype(object).where(table.frame.notna(), None).to_dict("records"):
            row = whole_row("rules", {str(name): value for name, value in typed.items()})
            row |= {_YEAR: row[_YEAR] and int(row[_YEAR])}
            try:
                rules.check(row)
            except FieldError as error:
                place = {"number": typed["row"], "headers": table.headers[error.column]}
                raise BadInput(
                    tr("row {number}, column {headers}: {error}", **place, error=error)
                ) from None
            provisions.append(row)
        return _checked(path.stem, provisions)


def of_options(request: Request) -> list[Proposal]:
    """--set, --weekday and --reading together, as one proposal with no first year."""
    pairs = [split(each, "--set", tr("NAME=VALUE")) for each in request.settings]
    pairs += [("beta_weekday", request.weekday)] if request.weekday else []
    pairs += [(name, request.reading) for name in rules.READINGS if request.reading]
    rows = [rules.tried(*pair, 0) | {_YEAR: None, "citation": None} for pair in pairs]
    try:
        for row in rows:
            rules.check(row)
        return [_checked(", ".join(map("=".join, pairs)), rows)] if rows else []
    except (FieldError, BadInput) as error:
        raise UsageError(tr("{option}: {error}", option="--set", error=error)) from None
