"""The worksheet's first sheet: both rates, and what is left to do."""

from collections.abc import Sequence

from transforms.catalog import RATES
from transforms.formatting import effect_in_basis_points
from warehouse.questions.findings import CONSTANT
from warehouse.report import palette
from warehouse.report import terms as pt
from warehouse.report.workbook.sheet import FIRST_ROW, TEXT, Column, Sheet, Styled, Tabs
from warehouse.worksheet import layout, tasks
from warehouse.worksheet.content import Review

PLAIN = {"color": palette.INK, "text_wrap": True}
PERCENT, POINTS = "0.00%", "+0.00;-0.00;0.00"
_HALF_A_DIGIT = 0.00005
_WIDTHS = (62, 24, 24)


def points(effect: float | None) -> float | None:
    return None if effect is None else effect_in_basis_points(effect)


class _Summary:
    """Each row has a hidden cell with what it shows, so that a change to it is noticed."""

    def __init__(self, tabs: Tabs, review: Review) -> None:
        names = [*map(pt.segment, review.methods)]
        columns = [Column("", TEXT, _WIDTHS[0]), *(Column(n, PERCENT, _WIDTHS[1]) for n in names)]
        title = f"Revisão de {review.year}"
        note = "Os valores são os de quando a planilha foi gerada. 1 pb é 0,01 ponto percentual."
        self._tabs, self._width = tabs, len(columns)
        self._sheet = Sheet(tabs, layout.SUMMARY, title, note, columns)
        self._sheet.worksheet.freeze_panes(FIRST_ROW - 1, 0)
        self._sheet.worksheet.set_column(self._width, self._width, 20, None, {"hidden": True})
        for row, cells in ((1, [title]), (2, [note]), (FIRST_ROW - 1, names)):
            self._record(row, cells)

    def _record(self, row: int, cells: Sequence[object]) -> None:
        shown = layout.Shown([layout.SUMMARY_CONTROL], [], [*map(layout.as_text, cells)])
        self._sheet.worksheet.write_string(row - 1, self._width, shown.text)

    def section(self, title: str) -> None:
        self._sheet.section(title)
        self._record(self._sheet.next_row - 1, [title])

    def figures(self, label: str, values: list[float | None], **style: object) -> None:
        cells = (Styled(value, PLAIN | style) for value in values)
        self._record(self._sheet.add(Styled(label, PLAIN), *cells), [label, *values])

    def paragraph(self, text: str, **style: object) -> None:
        row, worksheet = self._sheet.add(), self._sheet.worksheet
        worksheet.merge_range(row - 1, 0, row - 1, self._width - 1, "")
        worksheet.write_string(row - 1, 0, text, self._tabs.format(**PLAIN | style))
        # No program fits a merged row to its text.
        worksheet.set_row(row - 1, 15 * (len(text) // sum(_WIDTHS) + 1) + 4)
        self._record(row, [text])


def _rates(sheet: _Summary, review: Review, name: str) -> None:
    database, year = review.database, review.year
    ours = [(database.rate(each, year) or {}).get(name) for each in review.methods]
    sheet.section(pt.label(name))
    sheet.figures(f"Calculada para {year}", ours, num_format="0.0000%")
    sheet.figures("Como será impressa", [rate and pt.as_printed(rate) for rate in ours], bold=True)
    for fixed in (year, year - 1):
        official = [(database.official(each, fixed) or {}).get(name) for each in review.methods]
        if any(official):
            sheet.figures(f"Em vigor em {fixed}", official)
    for verb, edge in (("subir", _HALF_A_DIGIT), ("baixar", -_HALF_A_DIGIT)):
        distances = [rate and points(pt.as_printed(rate) + edge - rate) for rate in ours]
        label = f"Quanto falta para o último dígito {verb} (pb)"
        sheet.figures(label, distances, num_format=POINTS)


def _alerts(review: Review) -> list[str]:
    caveats = [
        (
            f"{pt.segment(each)}. {each.definition['caveat_pt']} Confirme-as na aba "
            f"{layout.STEPS.name}."
        )
        for each in review.methods
        if (review.database.rate(each, review.year) or {}).get("caveat")
    ]
    alerts: dict[str, str] = {}
    for method in review.methods:
        for row in review.database.findings(method, review.year):
            is_warning = row["severity"] == "warning" and row["code"] != "override"
            if (is_warning and not row["blocking"]) or row["code"] == CONSTANT:
                alerts.setdefault(row["statement_pt"] or row["message_pt"], row["message_pt"])
    return [*caveats, *alerts.values()]


def write(tabs: Tabs, review: Review) -> None:
    sheet = _Summary(tabs, review)
    for name in RATES:
        _rates(sheet, review, name)
    sheet.section("Obrigatório: sem isto, o despacho não sai")
    required = tasks.required(review)
    for text in required:
        sheet.paragraph(text, color=palette.ALERT)
    if not required:
        sheet.paragraph("Nada impede o despacho.")
    next_steps = (
        "Salve esta planilha, e rode wacc add worksheet ARQUIVO. Confira então a minuta, com "
        f"wacc dispatch {review.year} --draft."
    )
    for title, texts in (
        ("Opcional: melhora a taxa, com o efeito provável de cada tarefa", tasks.optional(review)),
        ("Depois", [next_steps]),
        ("Alertas que não impedem o despacho", _alerts(review)),
    ):
        if texts:
            sheet.section(title)
        for text in texts:
            sheet.paragraph(text)
