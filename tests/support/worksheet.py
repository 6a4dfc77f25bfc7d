"""A worksheet in an analyst's hands."""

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
