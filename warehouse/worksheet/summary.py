"""The worksheet's first sheet: both rates, and what is left to do."""

from collections.abc import Callable, Iterator

from warehouse import output
from warehouse.database import Row
from warehouse.report import palette
from warehouse.report import portuguese as pt
from warehouse.report.workbook.sheet import FIRST_ROW, TEXT, Column, Sheet, Styled, Tabs
from warehouse.worksheet import layout
from warehouse.worksheet.content import Review

PLAIN = {"color": palette.INK, "text_wrap": True}
PERCENT, POINTS = "0.00%", "+0.00;-0.00;0.00"
_HALF_A_DIGIT = 0.00005
_WIDTHS = (62, 24, 24)


def points(effect: float | None) -> float | None:
    return None if effect is None else round(1e4 * effect, 4) + 0.0


def _printed(rate: float) -> float:
    return float(output.rounded(rate, 4))


def _to_do(review: Review) -> Iterator[str]:
    def waiting(page: layout.Page, is_open: Callable[[Row], object] = bool) -> int:
        lines = review.lines[page.name]
        return sum(None in line.shown.values and bool(is_open(line.row)) for line in lines)

    for method in review.methods:
        rate = review.database.rate(method, review.year)
        if not rate or rate["status"] != "computed":
            status = pt.STATUS[rate["status"]] if rate else "Faltam dados, e não há taxa."
            yield f"{pt.segment(method)}. {status} Veja os alertas abaixo, e rode wacc status."
    tasks = {
        "Ressalvas, a sanar ou justificar, que impedem o despacho": waiting(layout.FINDINGS),
        "Valores fixados, a confirmar": waiting(layout.VALUES),
        "Debêntures duvidosas, sem decisão": waiting(layout.SERIES, lambda row: row["doubts"]),
        "Custos de emissão que faltam": waiting(layout.COSTS, lambda row: not row["known_cost"]),
        f"Empresas sem a participação de {review.year - 1}": waiting(layout.FIRMS),
    }
    yield from (f"{task}: {count}" for task, count in tasks.items() if count)
    yield f"Salve, e rode wacc add worksheet ARQUIVO. Depois, wacc dispatch {review.year}."


def _rates(sheet: Sheet, review: Review, name: str) -> None:
    database, year = review.database, review.year

    def add(label: str, number_format: str, values: list[float | None], bold: bool = False) -> None:
        style = PLAIN | {"num_format": number_format, "bold": bold}
        sheet.add(Styled(label, PLAIN), *(Styled(value, style) for value in values))

    ours = [(database.rate(each, year) or {}).get(name) for each in review.methods]
    sheet.section(pt.label(name))
    add(f"Calculada para {year}", "0.0000%", ours)
    add("Como será impressa", PERCENT, [rate and _printed(rate) for rate in ours], bold=True)
    for fixed in (year, year - 1):
        official = [(database.official(each, fixed) or {}).get(name) for each in review.methods]
        if any(official):
            add(f"Em vigor em {fixed}", PERCENT, official)
    for label, edge in (("subir", _HALF_A_DIGIT), ("baixar", -_HALF_A_DIGIT)):
        distances = [rate and points(_printed(rate) + edge - rate) for rate in ours]
        add(f"Quanto falta para o último dígito {label} (pb)", POINTS, distances)


def write(tabs: Tabs, review: Review) -> None:
    names = map(pt.segment, review.methods)
    columns = [Column("", TEXT, _WIDTHS[0]), *(Column(name, PERCENT, _WIDTHS[1]) for name in names)]
    note = "Os valores são os de quando a planilha foi gerada. 1 pb é 0,01 ponto percentual."
    sheet = Sheet(tabs, layout.SUMMARY, f"Revisão de {review.year}", note, columns)
    sheet.worksheet.freeze_panes(FIRST_ROW - 1, 0)
    for name in ("wacc_after_tax", "wacc_before_tax"):
        _rates(sheet, review, name)
    alerts: dict[str, str] = {}
    for method in review.methods:
        for row in review.database.findings(method, review.year):
            if row["severity"] == "warning" and not row["blocking"] and row["code"] != "override":
                alerts.setdefault(row["statement_pt"] or row["message_pt"], row["message_pt"])
    caveats = [
        f"{pt.segment(each)}. {text}"
        for each in review.methods
        if (text := each.definition.get("caveat_pt"))
    ]
    for title, texts in (
        ("O que falta fazer", _to_do(review)),
        (
            "Alertas que não impedem o despacho, se a taxa está calculada",
            [*caveats, *alerts.values()],
        ),
    ):
        sheet.section(title)
        for text in texts:
            place = sheet.add() - 1
            sheet.worksheet.merge_range(place, 0, place, len(columns) - 1, "")
            sheet.worksheet.write_string(place, 0, text, tabs.format(**PLAIN))
            sheet.worksheet.set_row(place, 15 * (len(text) // sum(_WIDTHS) + 1) + 2)
