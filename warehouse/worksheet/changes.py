"""Every cell of our sheets that is no answer and is not as we wrote it: a note, or an error."""

from dataclasses import dataclass, field
from difflib import SequenceMatcher

from ingest.errors import BadInput
from ingest.tables.columns import Style, Text
from ingest.tables.grid import Grid
from ingest.tables.text import fold, quoted
from warehouse.worksheet import forms
from warehouse.worksheet.forms import Form
from warehouse.worksheet.layout import NOTES, SUMMARY, SUMMARY_CONTROL, TAKE_BACK, Shown, as_text

# Two headers that are this alike are probably meant as the same.
_ALIKE = 0.8


@dataclass
class Account:
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # each one's address
    erased: list[str] = field(default_factory=list)


def _typed_in(grid: Grid, column: int, row: int) -> str:
    return f"{forms.address(grid, column, row)}: {quoted(as_text(grid.value(column, row)))}"


def _compare_fixed_row(grid: Grid, row: int, written: list[str], control: int) -> list[str]:
    """Columns may have been inserted, so only the texts are compared, in their order."""
    remaining, problems = [*written], []
    for column in forms.filled_cells(grid, row):
        text = as_text(grid.value(column, row))
        if text in remaining:
            remaining.remove(text)
        elif column != control or not forms.recorded(grid, control, row):
            problems.append(f"{_typed_in(grid, column, row)} está fora das células de resposta")
    return problems


def of_summary(grid: Grid, account: Account) -> bool:
    """False if the sheet is not a summary of ours. A summary takes no answers."""
    cells = [(n, row) for row in grid.rows for n in forms.filled_cells(grid, row)]
    records = {(n, row): shown for n, row in cells if (shown := forms.recorded(grid, n, row))}
    controls = [n for (n, _), shown in records.items() if shown.key == [SUMMARY_CONTROL]]
    if not controls:
        return False
    for row in grid.rows:
        shown = records.get((controls[0], row))
        problems = _compare_fixed_row(grid, row, shown.facts if shown else [], controls[0])
        account.problems += [f"{each}: a aba {SUMMARY} só informa." for each in problems]
    return True


class Comparison:
    """One of our sheets against what it was written with."""

    def __init__(self, form: Form, account: Account) -> None:
        self._form, self._grid, self._account = form, form.grid, account
        self._answer = form.page.fills[0]
        self._where = f"Escreva a resposta na coluna {self._answer.headers[0]}"
        optional = (column.headers[0] for column in form.optional)
        headers = (*form.page.headers.values(), *optional, *form.shown_headers)
        self._ours = {form.columns[fold(h)]: h for h in headers if fold(h) in form.columns}
        self._own = [
            column
            for column in range(1, self._grid.width + 1)
            if column not in self._ours and column != form.control
        ]

    def _problem(self, column: int, row: int, cause: str) -> None:
        self._account.problems.append(f"{_typed_in(self._grid, column, row)} {cause}")

    def check_frame(self) -> None:
        """The titles, the headers and the merged cells."""
        self._check_titles()
        for column in self._own:
            self._check_own_header(column)
        answers = {self._form.place_of(each.headers[0]) for each in self._form.page.fills}
        for merge in self._form.sheet.merges:
            covers_answers = answers & {*range(merge.first_column, merge.last_column + 1)}
            if covers_answers and merge.last_row > self._form.header_row:
                self._account.problems.append(
                    f"{self._form.address(merge.first_column, merge.first_row)}: a célula está "
                    f"mesclada até a linha {merge.last_row}, e só a primeira teria a resposta. "
                    "Desfaça a mesclagem, e repita a resposta em cada linha."
                )

    def _check_titles(self) -> None:
        form = self._form
        for row in (row for row in self._grid.rows if row < form.header_row):
            written = [*form.records[row].cells.values()] if row in form.records else []
            problems = _compare_fixed_row(self._grid, row, written, form.control)
            self._account.problems += [f"{each}. Anote na coluna {NOTES}." for each in problems]

    def _check_own_header(self, column: int) -> None:
        form, row = self._form, self._form.header_row
        header = fold(self._grid.text(column, row))
        if not self._grid.text(column, row) or header == fold(NOTES):
            return
        if lost := self._overwritten_header(column):
            self._problem(column, row, f"está no lugar do título {lost}. Reponha o título.")
            return
        for each in form.page.fills:
            ours = fold(each.headers[0])
            is_alike = SequenceMatcher(None, header, ours).ratio() >= _ALIKE
            if is_alike or header.startswith(ours) or ours.startswith(f"{header} "):
                self._problem(
                    column,
                    row,
                    f"repete o título da coluna {each.headers[0]}, e não seria lida. Passe as "
                    "respostas para a coluna amarela, e exclua esta ou dê-lhe outro título.",
                )
                return
        self._account.notes.append(form.address(column, row))

    def _overwritten_header(self, column: int) -> str | None:
        """Our header for a column that still has our cells."""
        form = self._form
        rows = {n: shown for n, shown in form.records.items() if n > form.header_row}
        found = sorted(as_text(self._grid.value(column, row)) for row in rows)
        for header in form.shown_headers:
            written = sorted(shown.cells.get(header, "") for shown in rows.values())
            if fold(header) not in form.columns and found == written:
                return header
        return None

    def _looks_like_an_answer(self, column: int, row: int) -> bool:
        if fold(self._grid.text(column, row)) == TAKE_BACK:
            return True
        if isinstance(self._answer.kind, Text):
            return False  # any note would
        try:
            self._answer.kind.read(self._grid.value(column, row), Style())
        except BadInput:
            return False
        return True

    def check_own_cells(self, row: int, is_answered: bool) -> None:
        """An answer that is one column off must not pass for a note."""
        for column in self._own:
            if not self._grid.text(column, row):
                continue
            title = fold(self._grid.text(column, self._form.header_row))
            could_be_a_slip = title in ("", fold(NOTES)) and not is_answered
            if could_be_a_slip and self._looks_like_an_answer(column, row):
                self._problem(column, row, f"parece uma resposta, e aqui não conta. {self._where}.")
            else:
                self._account.notes.append(self._form.address(column, row))
        has_junk = self._grid.text(self._form.control, row) and row not in self._form.records
        if has_junk:
            self._problem(self._form.control, row, "está na coluna oculta, que não se altera.")

    def check_shown_cells(self, row: int, shown: Shown) -> None:
        for column, header in self._ours.items():
            text, written = as_text(self._grid.value(column, row)), shown.cells.get(header, "")
            if header not in self._form.shown_headers or text == written:
                continue
            if not text:
                if row in self._form.records:  # a spare row never had it
                    self._account.erased.append(self._form.address(column, row))
                continue
            keys = " ou ".join(each.headers[0] for each in self._form.page.keys)
            before = f", e trazia {quoted(written)}" if written else ""
            cause = (
                f"está na coluna {header}, que só informa{before}. {self._where}, e uma anotação, "
                f"em coluna sua. Se você trocou {keys} nesta linha, reponha o que havia. Se "
                "ordenou só parte das colunas, desfaça a ordenação."
            )
            self._problem(column, row, cause)

    def check_added_row(self, row: int, is_answered: bool) -> None:
        """Beside an answer, what is typed in our other columns is a note."""
        for column, header in self._ours.items():
            is_shown = header in self._form.shown_headers
            if not self._grid.text(column, row):
                continue
            if not is_answered:
                cause = f"está em linha nova, que ficou sem resposta. Anote na coluna {NOTES}."
                self._problem(column, row, cause)
            elif is_shown:
                self._account.notes.append(self._form.address(column, row))
