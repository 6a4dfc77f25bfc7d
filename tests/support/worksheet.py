"""A worksheet in an analyst's hands."""

import io

import openpyxl

HEADER_ROW = 5


class Worksheet:
    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)

    def rows(self, sheet):
        header, *rows = self.book[sheet].iter_rows(min_row=HEADER_ROW)
        names = [cell.value for cell in header]
        return [dict(zip(names, row, strict=True)) for row in rows]

    def row(self, sheet, key):
        """By its first cell; for a key that is not there, a new row."""
        for row in self.rows(sheet):
            if next(iter(row.values())).value == key:
                return row
        self.book[sheet].append([key])
        return self.rows(sheet)[-1]

    def fill(self, sheet, key, cells):
        row = self.row(sheet, key)
        for header, value in cells.items():
            row[header].value = value
            if isinstance(value, str):
                row[header].data_type = "s"
        return self

    def decide(self, code, segment, reason="motivo"):
        return self.fill("Debêntures", code, {"Decisão": segment, "Motivo": reason})

    def save(self, path):
        self.book.save(path)
        return path

    def sort(self, sheet, first_column, last_column):
        """By their first cell, backwards, as a spreadsheet sorts just those columns."""
        cells = [
            row[first_column - 1 : last_column]
            for row in self.book[sheet][HEADER_ROW + 1 : self.book[sheet].max_row]
        ]
        values = sorted(([cell.value for cell in row] for row in cells), key=lambda r: r[0])[::-1]
        for row, sorted_row in zip(cells, values, strict=True):
            for cell, value in zip(row, sorted_row, strict=True):
                cell.value = value
        return self

    @property
    def content(self):
        return self.save(io.BytesIO()).getvalue()
