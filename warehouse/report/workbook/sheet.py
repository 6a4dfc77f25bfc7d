"""A worksheet with a title, a header and typed rows. Text is always written as text."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from warehouse.report import palette
from warehouse.report.content import SegmentReport

# The prefix asks for Brazilian marks. Excel follows the computer's own settings instead.
PERCENT, BETA, MONEY, WHOLE = (
    f"[$-416]{code}" for code in ("0.0000%", "0.000000", "#,##0.00", "0")
)
DATE, TEXT = "dd/mm/yyyy", "General"
FIRST_ROW = 6


class Formula(NamedTuple):
    text: str
    value: float | None


Value = str | float | date | Formula | None


class Styled(NamedTuple):
    value: Value
    style: dict[str, Any]


class Column(NamedTuple):
    header: str
    number_format: str = TEXT
    width: float = 13


class Tabs:
    def __init__(self, workbook: Any, sheet_names: Sequence[str], alerts: Sequence[str]) -> None:
        self._workbook, self.alerts = workbook, alerts
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        # Made up front: the tabs run from the result to the data, but are filled the other way.
        self.worksheets = {name: workbook.add_worksheet(name) for name in sheet_names}

    def format(self, **style: Any) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format({"valign": "vcenter"} | style)
        return self._formats[key]


class Book(Tabs):
    def __init__(
        self, workbook: Any, report: SegmentReport, sheet_names: Sequence[str], is_public: bool
    ) -> None:
        super().__init__(
            workbook, sheet_names, [*report.alerts, *filter(None, [report.method_caveat])]
        )
        self.report, self.is_public = report, is_public


class Sheet:
    def __init__(
        self, book: Tabs, name: str, title: str, note: str, columns: Sequence[Column]
    ) -> None:
        self.name, self.next_row = name, FIRST_ROW
        self._book, self._columns = book, columns
        self.worksheet = sheet = book.worksheets[name]
        sheet.write_string(0, 0, title, book.format(bold=True, size=14, color=palette.OURS))
        sheet.write_string(1, 0, note, book.format(color=palette.MUTED))
        if alerts := " ".join(book.alerts):
            sheet.write_string(2, 0, alerts, book.format(bold=True, color=palette.ALERT))
        for position, column in enumerate(columns):
            sheet.set_column(position, position, column.width)
            is_text = column.number_format == TEXT
            side = {"align": "left", "indent": min(position, 1)} if is_text else {"align": "right"}
            style = book.format(bold=True, bg_color=palette.HEADER, text_wrap=True, **side)
            sheet.write_string(FIRST_ROW - 2, position, column.header, style)
        header_lines = max(len(column.header) // column.width + 1 for column in columns)
        sheet.set_row(FIRST_ROW - 2, 16 * header_lines)
        sheet.freeze_panes(FIRST_ROW - 1, 1)
        sheet.repeat_rows(2 if alerts else FIRST_ROW - 2, FIRST_ROW - 2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)

    def add(self, *cells: Value | Styled) -> int:
        """Append a row, and give its number."""
        lines = 1.0
        for position, cell in enumerate(cells):
            if cell is None:  # as most cells of the quotes' sheets are
                continue
            value, style = cell if isinstance(cell, Styled) else (cell, {})
            if value is not None or style:
                style = {"num_format": self._columns[position].number_format} | style
                self._write(position, value, style)
            if isinstance(value, str) and style.get("text_wrap"):
                width = self._columns[position].width
                lines = max(lines, sum(len(line) // width + 1 for line in value.split("\n")))
        if lines > 1:  # not every program fits a row to its text
            self.worksheet.set_row(self.next_row - 1, min(15 * lines + 2, 409))
        self.next_row += 1
        return self.next_row - 1

    def _write(self, position: int, value: Value, style: dict[str, Any]) -> None:
        sheet, place = self.worksheet, (self.next_row - 1, position)
        if position and isinstance(value, str):
            style = {"align": "left", "indent": 1} | style  # clear of the figure on its left
        if isinstance(value, Formula):
            cached = "" if value.value is None else value.value
            sheet.write_formula(*place, f"={value.text}", self._book.format(**style), cached)
        elif isinstance(value, str):
            sheet.write_string(*place, value, self._book.format(**style))
        elif isinstance(value, date):
            sheet.write_datetime(*place, value, self._book.format(**style))
        elif value is None:
            sheet.write_blank(*place, None, self._book.format(**style))
        else:  # modellers' convention: blue for a typed number, black for a formula
            sheet.write_number(*place, value, self._book.format(**{"color": "#0b3fb0"} | style))

    def section(self, title: str) -> None:
        style = {"bold": True, "bg_color": palette.BAND}
        self.add(Styled(title, style), *[Styled(None, style)] * (len(self._columns) - 1))

    def span(self, column: str, first: int = FIRST_ROW, last: int | None = None) -> str:
        """A range in one column, for another sheet's formula; by default all the rows so far."""
        return f"'{self.name}'!${column}${first}:${column}${last or self.next_row - 1}"

    def cell(self, column: str, row: int) -> str:
        return f"'{self.name}'!${column}${row}"


def letter(position: int) -> str:
    return str(xl_col_to_name(position))


def between(dates: str, window: Any) -> str:
    """The criteria that keep a range of dates within a window."""
    first, last = (
        f"DATE({day.year},{day.month},{day.day})"
        for day in (window["window_start"], window["window_end"])
    )
    return f'{dates},">="&{first},{dates},"<="&{last}'


def central(statistic: str, cells: str) -> str:
    """The mean, the median, or the mean within Tukey's fences."""
    if statistic != "trimmed":
        return f"{'MEDIAN' if statistic == 'median' else 'AVERAGE'}({cells})"
    first, third = (f"QUARTILE({cells},{n})" for n in (1, 3))
    reach = f"1.5*({third}-{first})"
    return f'AVERAGEIFS({cells},{cells},">="&({first}-{reach}),{cells},"<="&({third}+{reach}))'
