"""What a filled worksheet changes in the tables: only the cells that differ from what it showed."""

from collections.abc import Iterator

import pandas as pd

from ingest.analyst import deliveries
from ingest.analyst.deliveries import Change, Key
from ingest.analyst.plausibility import CHECKS
from ingest.errors import BadInput
from ingest.store.analyst_tables import TABLES
from ingest.store.folder import DataFolder
from ingest.tables.reader import Table
from transforms.scenario import FieldError, Override
from transforms.wording import ENGLISH
from warehouse.database import Row
from warehouse.worksheet import layout
from warehouse.worksheet.content import Review
from warehouse.worksheet.layout import TAKE_BACK, Page
from warehouse.worksheet.reading import Entry, Filled, same

_KNOWN_SERIES = (
    "SELECT code FROM debentures UNION SELECT code FROM debenture_sample "
    "UNION SELECT alias FROM tickers"
)


def _label(key: Key) -> str:
    return " ".join(map(str, key))


def _check(page: Page, entry: Entry, row: Row) -> None:
    """As the table's own reader would."""
    try:
        if page is layout.VALUES:
            Override(**{name: value for name, value in row.items() if name != "note"}).check()
        elif page.table in CHECKS:
            CHECKS[page.table](Table(pd.DataFrame([row | {"row": 1}]), {}, "", []))
    except FieldError as error:
        raise BadInput(f"{entry.cells[error.column]}: {error}") from None
    except BadInput as error:
        cause = str(error).partition(": ")[2]
        raise BadInput(f"{entry.cells[page.fills[0].name]}: {cause}") from None


class Decisions:
    def __init__(self, folder: DataFolder, review: Review, filled: Filled) -> None:
        self.problems, self.remarks = list(filled.problems), list[str]()
        self._review = review
        self._series = {(code,) for code in review.database.column(_KNOWN_SERIES)}
        pairs = review.database.rows("SELECT ticker, list(alias) AS codes FROM tickers GROUP BY 1")
        self._aliases: dict[Key, list[str]] = {(row["ticker"],): row["codes"] for row in pairs}
        self._changes: dict[tuple[str, Key], tuple[Change, Entry]] = {}
        for page in layout.PAGES:
            self._today = {tuple(each.shown.key): each.shown for each in review.lines[page.name]}
            self._in_force = deliveries.current(folder, page.table)
            for entry in filled.entries.get(page.name, ()):
                try:
                    self._take(page, entry)
                except BadInput as error:
                    self.problems.append(str(error))
            self._say_what_is_new(page, filled.shown.get(page.name, {}))

    @property
    def changes(self) -> list[Change]:
        return [change for change, _ in self._changes.values() if change.before != change.after]

    def _say_what_is_new(self, page: Page, shown: dict[Key, layout.Shown]) -> None:
        new = [key for key in self._today if key not in shown]
        changed = [
            key
            for key, now in self._today.items()
            if key in shown and None in now.values and not {*now.facts} <= {*shown[key].facts}
        ]
        for keys, what in ((new, "new, or not in this file"), (changed, "changed since this file")):
            if keys:
                listed = ENGLISH.format("{names}", names=[*map(_label, keys)])
                self.remarks.append(f"{page.name}, {what}: {listed}. A new worksheet shows them.")

    def _keys(self, page: Page, entry: Entry) -> Iterator[Row]:
        """The table's rows that the entry stands for."""
        key = dict(zip((column.name for column in page.keys), entry.key, strict=True))
        if alias := next(
            (a for a in self._aliases.get(entry.key, ()) if (a,) in self._in_force), None
        ):
            yield {"code": alias}  # decided before the series had its ticker
        elif page is layout.FINDINGS:
            yield from (key | {"row_key": each} for each in (entry.was.facts if entry.was else ()))
        else:
            yield key | ({"year": self._review.year - 1} if page is layout.FIRMS else {})

    def _applies(self, page: Page, entry: Entry) -> bool:
        known = self._series if page in (layout.SERIES, layout.COSTS) else self._today
        if page is layout.VALUES or (entry.key in known and (entry.was or page != layout.FINDINGS)):
            return True
        if not entry.was:
            place = entry.cells[page.keys[0].name]
            raise BadInput(f"{place}: {_label(entry.key)} is unknown, or was not in this worksheet")
        self.remarks.append(
            f"{page.name}: {_label(entry.key)} no longer applies, and is not taken."
        )
        return False

    def _take(self, page: Page, entry: Entry) -> None:
        names, values = [column.name for column in page.fills], entry.values
        place, subject = entry.cells[names[0]], _label(entry.key)
        rows = [
            (k, self._in_force.get(deliveries.key_of(page.table, k)))
            for k in self._keys(page, entry)
        ]
        held = next(([row[name] for name in names] for _, row in rows if row), None)
        is_edited = not (entry.was and same(values, entry.was.values))
        if values is not None and (values[0] is None or not is_edited):
            if held and held[0] is not None and not same(held, values):
                self.remarks.append(
                    f"{place}: the table has another entry for {subject}, which stays. To take it "
                    f"back, write {TAKE_BACK}; to change it, use a new worksheet."
                )
            elif is_edited and any(values):
                self.remarks.append(f"{place}: it is empty, so nothing is taken for {subject}.")
            return
        if values and None in values:
            empty = page.fills[values.index(None)]
            raise BadInput(f"{entry.cells[empty.name]}: {subject} needs its {empty.headers[0]}")
        if values and not self._applies(page, entry):
            return
        for key, before in rows:
            change = Change(page.table, before, self._row(page, entry, key, before))
            slot = (page.table, deliveries.key_of(page.table, key))
            earlier, other = self._changes.setdefault(slot, (change, entry))
            if earlier != change:
                raise BadInput(f"{place}: {subject} has another entry in {other.cells[names[0]]}")

    def _row(self, page: Page, entry: Entry, key: Row, before: Row | None) -> Row | None:
        if entry.values is None:  # a firm's CIK is no decision of the worksheet's
            return before | {"td_share": None} if before and before.get("cik") else None
        given = dict(zip((column.name for column in page.fills), entry.values, strict=True))
        if before and same([before[name] for name in given], entry.values):
            return before
        blank = dict.fromkeys(column.name for column in TABLES[page.table])
        row = (before or blank) | key | given | {"note": f"revisão de {self._review.year}"}
        _check(page, entry, row)
        return row
