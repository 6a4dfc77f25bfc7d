"""Any tabular file as a typed frame, or an error that names the row, the column and the cause."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import pandas as pd

from ingest.code_names import word
from ingest.errors import BadInput, BadRow
from ingest.tables import dates, edition, numbers, records, sheets
from ingest.tables.columns import Column, Day, Number, Style
from ingest.tables.layout import Body, Header, find_body
from ingest.tables.sheets import Cell, Sheet
from ingest.tables.text import quoted, tidy
from ingest.translation import tr

RowFilter = tuple[str, Callable[[Cell], bool]]


@dataclass
class Table:
    frame: pd.DataFrame  # the columns asked for, and `row`: the row's number in the file
    headers: dict[str, str]
    title: str
    notes: list[list[str]]

    def refuse(self, wrong: "pd.Series[bool]", column: str, cause: str) -> None:
        """Raise for the first row where `wrong` holds."""
        if wrong.any():
            row = self.frame.loc[wrong, "row"].iloc[0]
            place = tr(
                "row {row}, column {column}", row=row, column=self.headers.get(column, column)
            )
            raise BadRow(place, cause)


def _only(marks: Iterable[str | None]) -> str | None:
    proven = set(marks) - {None}
    return proven.pop() if len(proven) == 1 else None


def _date_order(body: Body, columns: Sequence[Column]) -> str:
    """Day first, unless the file holds a date that can only be month first."""
    proofs: dict[str, str] = {}
    for column in columns:
        if isinstance(column.kind, Day):
            cells = body.cells[column.name]
            for cell in dict.fromkeys(cells):
                orders = list(dates.readings(cell))
                if len(orders) == 1 and orders[0] not in proofs:
                    row = body.row_numbers[cells.index(cell)]
                    place = tr(
                        "row {row}, column {headers}", row=row, headers=body.headers[column.name]
                    )
                    proofs[orders[0]] = tr(
                        "{place}: {cell} has the {orders}",
                        place=place,
                        cell=quoted(cell),
                        orders=word(orders[0]),
                    )
    if len(proofs) > 1:
        raise BadInput(
            tr(
                "{month_first}, but {day_first}",
                month_first=proofs[dates.MONTH_FIRST],
                day_first=proofs[dates.DAY_FIRST],
            )
        )
    return next(iter(proofs), dates.DAY_FIRST)


def _check_not_swapped(body: Body, columns: Sequence[Column]) -> None:
    """A spreadsheet set to the other order of day and month turns the dates that it can into the
    wrong ones, and leaves the rest as text."""
    cells = [
        (row, column.name, cell)
        for column in columns
        if isinstance(column.kind, Day)
        for row, cell in zip(body.row_numbers, body.cells[column.name], strict=True)
    ]
    converted = [(row, name, cell) for row, name, cell in cells if isinstance(cell, date)]
    doubtful = [each for each in converted if each[2].day != each[2].month]
    if not doubtful or any(cell.day > 12 for _, _, cell in converted):
        return
    texts = {cell: dates.readings(cell) for _, _, cell in cells if isinstance(cell, str)}
    left = [cell for cell, orders in texts.items() if len(orders) == 1]
    if left and not any(len(set(orders.values())) > 1 for orders in texts.values()):
        row, name, cell = doubtful[0]
        raise BadInput(
            tr(
                "row {row}, column {headers}: the date {day} probably means "
                "{meant}. The spreadsheet left {left} as text, so it swapped day and "
                "month in the others. Write every date as yyyy-mm-dd",
                row=row,
                headers=body.headers[name],
                day=format(cell, "%Y-%m-%d"),
                meant=format(cell, "%Y-%d-%m"),
                left=quoted(left[0]),
            )
        )


class _Fault(NamedTuple):
    row: int
    column: Column
    cause: str


def _convert(
    body: Body, column: Column, style: Style, faults: list[_Fault], tolerant: bool
) -> list[object]:
    """A cell that cannot be read is None, and is added to `faults`."""

    def value(cell: Cell) -> object:
        if not isinstance(cell, str) or tidy(cell).lower() not in column.blanks:
            return column.kind.read(cell, style)
        if column.may_be_blank or column.optional:
            return column.default
        raise BadInput(tr("it is empty"))

    seen: dict[Cell, object] = {}
    values: list[object] = []
    for number, cell in zip(body.row_numbers, body.cells[column.name], strict=True):
        # Only text is remembered: 0.5 and a cell showing 50% are equal as keys.
        if not isinstance(cell, str) or cell not in seen:
            try:
                seen[cell] = value(cell)
            except BadInput as error:
                cause = tr(
                    "row {number}, column {headers}: {error}",
                    number=number,
                    headers=body.headers[column.name],
                    error=error,
                )
                faults.append(_Fault(number, column, cause))
                if not (tolerant and records.are_strays(len(faults), len(body.row_numbers))):
                    raise BadInput(faults[0].cause) from None
                values.append(None)
                continue
        values.append(seen[cell])
    return values


def _without_strays(frame: pd.DataFrame, body: Body, faults: list[_Fault]) -> pd.DataFrame:
    """A cell that may be blank is taken as blank. Any other takes its row with it."""
    if any(fault.row == body.row_numbers[-1] for fault in faults):
        raise BadInput(faults[-1].cause)  # the file was probably cut short
    lost = [each.row for each in faults if not (each.column.may_be_blank or each.column.optional)]
    body.notes += records.note([fault.cause for fault in faults])
    return frame[~frame["row"].isin(lost)].reset_index(drop=True)


def _typed(body: Body, columns: Sequence[Column], tolerant: bool) -> pd.DataFrame:
    present = [column for column in columns if column.name in body.cells]
    marks = {
        column.name: {numbers.readings(cell).proven_mark for cell in set(body.cells[column.name])}
        for column in present
        if isinstance(column.kind, Number)
    }
    file_mark = _only(mark for proven in marks.values() for mark in proven)
    date_order = _date_order(body, present)
    if edition.at_least(2):
        _check_not_swapped(body, present)
    frame = pd.DataFrame({"row": pd.Series(body.row_numbers, dtype=int)})
    faults: list[_Fault] = []
    for column in columns:
        style = Style(_only(marks.get(column.name, ())), file_mark, date_order)
        values: list[object] = [column.default] * len(frame)
        if column in present:
            values = _convert(body, column, style, faults, tolerant)
        is_number = isinstance(column.kind, Number)
        frame[column.name] = pd.Series(values, dtype=float if is_number else object)
    return _without_strays(frame, body, faults) if faults else frame


def _check_not_merged(sheet: Sheet, body: Body) -> None:
    """A value that is merged over several rows looks given for all, but is stored in the first."""
    rows = set(body.row_numbers)
    for merge in sheet.merges:
        if merge.first_row < merge.last_row and {merge.first_row, merge.last_row} <= rows:
            raise BadInput(
                tr(
                    "rows {first_row} to {last_row} have a merged cell, whose value counts only "
                    "for the first. Unmerge it, and repeat the value in each row",
                    first_row=merge.first_row,
                    last_row=merge.last_row,
                )
            )


@contextmanager
def _in_sheet(sheet: Sheet) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        cause = (
            tr("sheet '{name}', {error}", name=sheet.name, error=error)
            if sheet.name
            else str(error)
        )
        skipped = (
            tr(" (not read: {listed})", listed=", ".join(sheet.skipped)) if sheet.skipped else ""
        )
        raise type(error)(cause + skipped) from None


def read_sheet(
    sheet: Sheet,
    columns: Sequence[Column],
    keep: RowFilter | None = None,
    report_unknown: bool = False,
    skips_strays: bool = False,
) -> Table:
    """With `skips_strays`, a publisher's few unreadable cells are noted and refuse nothing."""
    with _in_sheet(sheet):
        body = find_body(sheet, Header(columns), report_unknown, skips_strays)
        if report_unknown and edition.at_least(4):  # the analyst's own tables
            _check_not_merged(sheet, body)
        if keep:
            name, test = keep
            verdicts = {cell: test(cell) for cell in set(body.cells[name])}
            body.keep([verdicts[cell] for cell in body.cells[name]])
        if hidden := sorted(set(sheet.hidden_rows).intersection(body.row_numbers)):
            which = tr("{count}, from row {row}", count=len(hidden), row=hidden[0])
            body.notes.append([tr("hidden rows count"), which])
        if sheet.skipped:
            others = ", ".join(sheet.skipped)
            which = tr("'{name}' (not read: {others})", name=sheet.name, others=others)
            body.notes.append([tr("sheet read"), which])
        return Table(_typed(body, columns, skips_strays), body.headers, body.title, body.notes)


def find_sheet(data: bytes, columns: Sequence[Column]) -> Sheet:
    """The text file itself, or the workbook's one visible sheet whose header fits best."""
    header = Header(columns)
    if not sheets.is_workbook(data):
        return sheets.text_sheet(data, header.score)

    def score(sheet: Sheet) -> int:
        head = list(sheet.rows)[: sheets.HEADER_SEARCH_ROWS]
        best = max((header.score(cells) for _, cells in head), default=0)
        return min(best, max(2, sum(not column.optional for column in columns)))

    book = sheets.workbook_sheets(data)
    visible = [sheet for sheet in book if not (sheet.hidden and edition.at_least(2))]
    ranked = sorted(visible, key=score, reverse=True)
    if not ranked:
        raise BadInput(tr("the workbook has no visible sheet"))
    if len(ranked) > 1 and score(ranked[0]) == score(ranked[1]) > 1:
        raise BadInput(
            tr(
                "sheets '{first}' and '{second}' both fit; keep one",
                first=ranked[0].name,
                second=ranked[1].name,
            )
        )
    others = (each for each in book if each is not ranked[0] and any(c for _, c in each.rows))
    ranked[0].skipped = [
        f"'{each.name}', hidden" if each.hidden else f"'{each.name}'" for each in others
    ]
    return ranked[0]


def read_table(
    data: bytes,
    columns: Sequence[Column],
    keep: RowFilter | None = None,
    report_unknown: bool = False,
    skips_strays: bool = False,
) -> Table:
    return read_sheet(find_sheet(data, columns), columns, keep, report_unknown, skips_strays)


def without_repeats(frame: pd.DataFrame, key: Sequence[str]) -> pd.DataFrame:
    """One row per key, in key order. Rows that repeat a key with other values are an error."""
    remarks = [name for name in ("note", "reason") if name in frame]
    compared = [name for name in frame.columns if name not in ("row", *remarks)]
    frame = frame.sort_values([*key, *remarks], kind="stable").drop_duplicates(compared)
    clashing = frame[frame.duplicated(list(key), keep=False)]
    if len(clashing):
        first, second = clashing.iloc[0], clashing.iloc[1]
        column = next(name for name in compared if str(first[name]) != str(second[name]))
        place = (
            tr("rows {first} and {second}, ", first=first["row"], second=second["row"])
            if "row" in frame
            else ""
        )
        subject = ", ".join(str(first[name]).removesuffix(".0") for name in key)
        raise BadInput(
            tr(
                "{place}column {column}: {subject} is given twice, with different values",
                place=place,
                column=column,
                subject=subject,
            )
        )
    return frame.reset_index(drop=True)
