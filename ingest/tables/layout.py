"""Finding the table in a sheet: its header, its data rows, and what merely surrounds them."""

import difflib
import re
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, compress, islice

from ingest.errors import BadInput, WrongHeader
from ingest.tables import edition, records
from ingest.tables.columns import Column, Number
from ingest.tables.sheets import HEADER_SEARCH_ROWS, Cell, Row, Sheet
from ingest.tables.text import fold, quoted, tidy
from ingest.translation import tr

_FOOTER = re.compile(
    r"\*|`{3}|(total|totais|sum|soma|fontes?|sources?|notas?|notes?|obs|observa\w+"
    r"|gerado|generated|exported|exportado|atualizado|updated)\b",
    re.IGNORECASE,
)
# A currency or a percent sign beside a name changes nothing; a scale such as "millions" would.
_UNIT = re.compile(r"[(\[]\s*(R\$|US\$|USD|BRL|\$|%|% ?a\.?a\.?)\s*[)\]]", re.IGNORECASE)


@dataclass
class Body:
    """The cells under each known header, column by column."""

    headers: dict[str, str]  # column name -> the header as the file spells it
    cells: dict[str, list[Cell]]
    row_numbers: list[int] = field(default_factory=list)
    title: str = ""
    notes: list[list[str]] = field(default_factory=list)

    def keep(self, kept: Sequence[bool]) -> None:
        self.row_numbers = list(compress(self.row_numbers, kept))
        self.cells = {name: list(compress(cells, kept)) for name, cells in self.cells.items()}


def _key(header: Cell) -> str:
    return fold(str(header)).replace(" ", "")


def _filled(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if str(cell).strip()]


def _contradicts(unit: Cell, column: Column | None) -> bool:
    """Under a percent sign, 0.04 would be 0.04%, which a column of fractions would read as 4%."""
    kind = column and column.kind
    return "%" in str(unit) and isinstance(kind, Number) and kind.unit == "fraction"


class Header:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._known = {_key(header): column for column in columns for header in column.headers}

    def column_of(self, cell: Cell) -> Column | None:
        if column := self._known.get(_key(cell)):
            return column
        column = self._known.get(_key(_UNIT.sub("", str(cell))))
        return None if column and _contradicts(cell, column) else column

    def is_units_row(self, names: Sequence[Cell], cells: Sequence[Cell]) -> bool:
        """A row under the header with nothing but units that change no column's meaning."""
        units = [(name, str(cell).strip("()[] ")) for name, cell in zip(names, cells, strict=False)]
        return not _filled(cells[len(names) :]) and all(
            unit in ("", "-")
            or (_UNIT.fullmatch(f"({unit})") and not _contradicts(unit, self.column_of(name)))
            for name, unit in units
        )

    def score(self, cells: Sequence[Cell]) -> int:
        return len({column.name for cell in cells[:500] if (column := self.column_of(cell))})

    def positions(self, row: Row) -> dict[str, list[int]]:
        number, cells = row
        found: dict[str, list[int]] = {}
        for position, cell in enumerate(cells):
            if column := self.column_of(cell):
                found.setdefault(column.name, []).append(position)
        missing = [c.headers[0] for c in self.columns if not c.optional and c.name not in found]
        if missing:
            seen = ", ".join(map(quoted, _filled(cells)[:12])) or "nothing"
            raise WrongHeader(
                tr(
                    "row {number}: the header lacks {missing}; it has {seen}",
                    number=number,
                    missing=", ".join(missing),
                    seen=seen,
                )
            )
        for name, places in found.items():
            if len(places) > 1 and name != "note":
                both = tr(" and ").join(quoted(cells[place]) for place in places)
                raise BadInput(
                    tr(
                        "row {number}: the columns {both} mean the same; keep one",
                        number=number,
                        both=both,
                    )
                )
        return found

    def unknown_columns(self, row: Row, found: dict[str, list[int]]) -> list[list[str]]:
        """A misspelt optional column would be dropped in silence, so a near miss is an error."""
        number, cells = row
        absent = {key: c for key, c in self._known.items() if c.name not in {*found, "note"}}
        notes = []
        for cell in _filled(cells):
            if self.column_of(cell) is None:
                if close := difflib.get_close_matches(_key(cell), absent, 1, 0.7):
                    raise BadInput(
                        tr(
                            "row {number}: unknown column {cell}. Did you mean '{headers}'?",
                            number=number,
                            cell=quoted(cell),
                            headers=absent[close[0]].headers[0],
                        )
                    )
                notes.append([tr("unknown column ignored"), quoted(cell)])
        return notes


def _check_width(row: Row, header_width: int, needed_width: int) -> None:
    number, cells = row
    if len(cells) > header_width and _filled(cells[header_width:]):
        raise BadInput(
            tr(
                "row {number}: it has more cells than the header's {header_width}. Is there a "
                "decimal comma or a separator outside quotes?",
                number=number,
                header_width=header_width,
            )
        )
    if len(cells) < needed_width:
        raise BadInput(
            tr(
                "row {number}: it has {count} of the header's {header_width} cells, starting "
                "{cells}. Is the file cut short?",
                number=number,
                count=len(cells),
                header_width=header_width,
                cells=quoted(cells[0]),
            )
        )


def _is_remark(cells: Sequence[Cell], whole_line: bool) -> bool:
    filled = _filled(cells)
    first = tidy(str(filled[0]))
    lone_sentence = len(filled) == 1 and len(re.findall(r"[^\W\d]{2,}", first)) >= 2
    return bool(_FOOTER.match(first)) or (lone_sentence and whole_line)


def _drop_ragged(body: Body, ragged: dict[int, BadInput], widths: dict[int, int]) -> None:
    """A stray separator shifts a row's cells, even where the one that it pushes out is empty."""
    usual, count = Counter(widths.values()).most_common(1)[0]
    if edition.at_least(5) and records.are_strays(len(widths) - count, len(widths)):
        for number, width in widths.items():
            if width > usual and number not in ragged:
                ragged[number] = BadInput(
                    tr("row {number}: it has more cells than the other rows", number=number)
                )
    if not ragged:
        return
    is_cut_short = max(widths) in ragged
    if is_cut_short or not records.are_strays(len(ragged), len(widths)):
        raise ragged[min(ragged)]
    kept = [number not in ragged for number in body.row_numbers]
    names = dict(zip(body.row_numbers, next(iter(body.cells.values())), strict=True))
    body.keep(kept)
    body.notes += records.note([f"{quoted(names[n])}, {ragged[n]}" for n in sorted(ragged)])


def find_body(sheet: Sheet, header: Header, report_unknown: bool, tolerant: bool = False) -> Body:
    """With `tolerant`, a few rows of another width are noted and left out."""
    rows = iter(sheet.rows)
    head = list(islice(rows, HEADER_SEARCH_ROWS))
    if not any(_filled(cells) for _, cells in head):
        raise BadInput(tr("it is empty"))
    start = max(range(len(head)), key=lambda n: (header.score(head[n][1]), bool(head[n][1])))
    names = head[start][1]
    found = header.positions(head[start])
    body = Body(
        headers={name: tidy(str(names[places[0]])) for name, places in found.items()},
        cells={name: [] for name in found},
        title=" ".join(str(cell) for _, cells in head[:start] for cell in cells),
        notes=header.unknown_columns(head[start], found) if report_unknown else [],
    )
    width = max(n for n, cell in enumerate(names) if str(cell).strip()) + 1
    # Workbooks omit trailing empty cells; in text, a short row is a sign of damage.
    needed = 0 if sheet.name else max(p[0] for name, p in found.items() if name != "note") + 1

    ragged: dict[int, BadInput] = {}
    widths: dict[int, int] = {}

    def take(row: Row, needed_width: int = needed) -> None:
        number, cells = row
        widths[number] = width if sheet.name else len(cells)
        if len(cells) != width:
            try:
                _check_width(row, width, needed_width)
            except BadInput as error:
                if not tolerant:
                    raise
                ragged[number] = error
            cells = [*cells, *[""] * (width - len(cells))]
        body.row_numbers.append(number)
        for name, places in found.items():
            if len(places) == 1:
                cell = cells[places[0]]
                # Dates and names repeat down a column; one copy of each halves the memory.
                body.cells[name].append(sys.intern(cell) if isinstance(cell, str) else cell)
            else:
                body.cells[name].append("; ".join(map(str, _filled([cells[p] for p in places]))))

    # The last rows are held back until it is known whether they are a footer.
    pending: list[Row] = []
    below = head[start + 1 :]
    if below and header.is_units_row(names, below[0][1]):
        del below[0]
    for row in chain(below, rows):
        if any(str(cell).strip() for cell in row[1]):
            pending.append(row)
            if len(pending) > 20:
                take(pending.pop(0))
    whole_line = not sheet.ends_mid_line
    while pending and _is_remark(pending[-1][1], whole_line or _follows_blank(pending)):
        number, cells = pending.pop()
        body.notes.append([tr("footer ignored"), f"{number}: {quoted(_filled(cells)[0])}"])
        whole_line = True
    for row in pending:
        may_be_cut = row is pending[-1] and not whole_line and "note" not in found
        take(row, width if may_be_cut else needed)
    if tolerant and widths:
        _drop_ragged(body, ragged, widths)
    return body


def _follows_blank(rows: list[Row]) -> bool:
    return len(rows) > 1 and rows[-1][0] > rows[-2][0] + 1
