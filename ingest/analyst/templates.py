"""The analyst's tables as files, made from the same column definitions that read them back."""

import io
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlsxwriter

from ingest.errors import UsageError, WaccError, unknown
from ingest.store import atomic
from ingest.store.analyst_tables import TABLES
from ingest.tables.columns import Choice, Column, Day, Number, Text
from ingest.translation import tr


def _columns(table: str) -> list[Column]:
    if table not in TABLES:
        raise unknown("table", table, TABLES)
    return TABLES[table]


def _expects(column: Column) -> str:
    match column.kind:
        case Day():
            what = tr("date, dd/mm/yyyy or yyyy-mm-dd")
        case Choice(spellings):
            what = ", ".join(each.split("|")[0] for each in spellings.values())
        case Number(unit="percent"):
            what = tr("percent: 6.07 or 6.07%")
        case Number(unit="fraction"):
            what = tr("a fraction (0.0607), or with its sign (6.07%)")
        case Number(unit=unit):
            what = (
                tr("whole number")
                if unit == "whole"
                else tr("amount, in the same unit as its neighbour")
            )
        case _:
            what = tr("text")
    return what + (tr("; may be empty") if column.optional or column.may_be_blank else "")


def guide(table: str) -> str:
    lines = [f"  {column.headers[0]:<16} {_expects(column)}" for column in _columns(table)]
    return "\n".join([*lines, tr("Fill it in, then: wacc add {table} FILE --append", table=table)])


def as_csv(table: str) -> str:
    return ",".join(column.headers[0] for column in _columns(table)) + "\n"


def _write_cell(sheet: Any, place: tuple[int, int], column: Column, value: Any) -> None:
    if isinstance(column.kind, Day):
        sheet.write_datetime(*place, date.fromisoformat(value))
    elif isinstance(column.kind, Number):
        shift = 2 if column.kind.unit == "percent" else 0
        sheet.write_number(*place, float(Decimal(repr(value)).scaleb(shift)))
    else:
        sheet.write_string(*place, ("no", "yes")[value] if isinstance(value, bool) else value)


def as_xlsx(table: str, rows: Iterable[Mapping[str, Any]] = ()) -> bytes:
    """The rows are as they land, with ISO dates. The same rows give the same bytes."""
    content, columns = io.BytesIO(), _columns(table)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet(table)
        for position, column in enumerate(columns):
            # Formatted as text, a CNPJ keeps its zeros and all its digits.
            cell_format = {Text: "@", Day: "dd/mm/yyyy"}.get(type(column.kind), "General")
            sheet.set_column(position, position, 18, book.add_format({"num_format": cell_format}))
            sheet.write_string(0, position, column.headers[0], book.add_format({"bold": True}))
            sheet.write_comment(0, position, _expects(column))
        for number, row in enumerate(rows, 1):
            for position, column in enumerate(columns):
                if row.get(column.name) is not None:
                    _write_cell(sheet, (number, position), column, row[column.name])
        sheet.freeze_panes(1, 0)
    return content.getvalue()


def write(table: str, path: Path) -> Path:
    header = as_csv(table)
    path = path / f"{table}.csv" if path.is_dir() else path
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise UsageError(tr("{path}: a template is a .csv or an .xlsx", path=path))
    if path.exists():
        raise WaccError(
            tr("{path} already exists, and a template never overwrites a file.", path=path)
        )
    atomic.write_bytes(path, as_xlsx(table) if path.suffix.lower() == ".xlsx" else header.encode())
    return path
