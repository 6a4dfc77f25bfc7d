"""A challenge's answer in Portuguese, for Word or Excel. It gives effects, and takes no
position."""

import io

import openpyxl
from openpyxl.styles import Alignment, Font

from transforms.catalog import Method
from warehouse.output import Entry, Table
from warehouse.report import despacho
from warehouse.report import portuguese as pt
from warehouse.report.letterhead import Letterhead
from warehouse.report.word import CENTRED, Word, blank
from warehouse.trials.challenge import Challenge, Rates

_AFTER, _BEFORE = "wacc_after_tax", "wacc_before_tax"
_NO_RATE = "sem taxa"
_NOTHING = 5e-7  # half the last digit of an effect


def _effects(challenge: Challenge, changed: Rates, base: Rates) -> list[str]:
    """On each segment after tax, and then in reais on the segment that was asked about."""
    request = challenge.request

    def moved(method: Method, name: str) -> float | None:
        old, new = base.get(method.name), changed.get(method.name)
        return new[name] - old[name] if old and new else None

    points = (moved(method, _AFTER) for method in request.methods)
    texts = [_NO_RATE if each is None else pt.basis_points(each, 2) for each in points]
    if request.asset_base:
        effect = moved(request.method, _BEFORE)
        reais = None if effect is None else round(effect * request.asset_base)
        texts.append(_NO_RATE if reais is None else f"{'+' * (reais > 0)}{pt.number(reais)}")
    return texts


def _paragraph(method: Method, parameter: str | None, year: int) -> str:
    if parameter in method.definition["rules"] and parameter:
        cited = method.rule_in_force(parameter, year - 1)["citation"]
        is_in_the_text = cited.startswith("PRORET")
        return pt.citation(cited) if is_in_the_text else "A norma não fixa o valor"
    paragraph = pt.paragraph(method, parameter or "")
    return f"{method.document}, {paragraph}" if paragraph else "-"


def items_table(challenge: Challenge) -> Table:
    request, today = challenge.request, challenge.today
    rows: list[list[str | Entry]] = [
        [
            f"{number}. {item.label}",
            _paragraph(request.method, item.parameter, request.year),
            *_effects(challenge, rates, today),
        ]
        for number, (item, rates) in enumerate(challenge.alone, 1)
    ]
    drifts = (
        today[name][_AFTER] - rate[_AFTER] for name, rate in challenge.base.items() if name in today
    )
    if any(abs(drift) >= _NOTHING for drift in drifts):
        rows.append(
            ["Dados alterados depois do selo", "-", *_effects(challenge, today, challenge.base)]
        )
    total = [
        "Todos os itens, em conjunto",
        "",
        *_effects(challenge, challenge.together, challenge.base),
    ]
    rows.append([Entry(text, strong=True) for text in total])
    header = ["Item", "Dispositivo", *map(pt.segment, request.methods)]
    header += ["R$ por ano"] if request.asset_base else []
    note = (
        "O efeito é a variação da taxa real depois de impostos, em pontos-base (pb): 1 pb é 0,01 "
        "ponto percentual. Os efeitos isolados podem não somar o do conjunto, pois os itens "
        "interagem."
    )
    return Table(header, rows, range(2, len(header)), note)


def rates_table(challenge: Challenge) -> Table:
    rows: list[list[str]] = []
    for method in challenge.request.methods:
        rows.append([pt.segment(method)])
        both = [rates.get(method.name, {}) for rates in (challenge.base, challenge.together)]
        for name in (_AFTER, _BEFORE):
            texts = (
                f"{pt.figure(name, rate[name])} ({pt.figure(name, rate[name], 4)})"
                if rate
                else _NO_RATE
                for rate in both
            )
            rows.append([pt.label(name), *texts])
    base = "Taxa fixada" if challenge.seal else "Taxa calculada"
    return Table(
        ["Taxa", base, "Com todos os itens"], rows, [1, 2], "Entre parênteses, com quatro casas."
    )


def later_table(challenge: Challenge) -> Table:
    methods = challenge.request.methods
    rows = (
        [
            str(year),
            *(pt.basis_points(by[m.name], 2) if m.name in by else _NO_RATE for m in methods),
        ]
        for year, by in challenge.later.items()
    )
    note = (
        f"Estimativa, como se os itens valessem desde {challenge.request.year}. Onde os dados "
        "ainda "
        "não existem, as janelas avançam com os valores mais recentes."
    )
    return Table(
        ["Ano de aplicação", *map(pt.segment, methods)], rows, range(1, len(methods) + 1), note
    )


def _starting_point(challenge: Challenge) -> str:
    year = challenge.request.year
    if challenge.seal:
        return (
            f"A base de comparação é a taxa fixada para {year}, identificada pelo código SHA-256 "
            f"{challenge.seal}."
        )
    text = f"A base de comparação é a taxa de {year} calculada com os dados atuais"
    statuses = {
        pt.STATUS[rate["status"]]
        for rate in challenge.base.values()
        if rate["status"] != "computed"
    }
    if official := challenge.official[challenge.request.method.name]:
        text += (
            f", e não a taxa em vigor, de {pt.figure(_AFTER, official[_AFTER])} depois de impostos"
        )
    return " ".join([f"{text}.", *sorted(statuses)])


def _on_reais(challenge: Challenge) -> str:
    request = challenge.request
    return (
        f"O efeito em reais é a base de remuneração líquida informada, de R$ "
        f"{pt.number(request.asset_base or 0)}, multiplicada pela variação da taxa antes de "
        "impostos "
        f"de {pt.segment(request.method).lower()} (PRORET 9.1, §146). Ele não considera o "
        "nivelamento da receita ao longo do ciclo tarifário nem a depreciação da base."
    ) + (" À distribuição, essa fórmula é aplicada por analogia." if request.method.base else "")


def in_word(challenge: Challenge, letterhead: Letterhead | None) -> bytes:
    request = challenge.request
    title = f"Efeito dos pedidos sobre a taxa de {request.year}"
    word = Word(title, letterhead)
    word.line(title.upper(), bold=True, alignment=CENTRED)
    word.line(f"Processo: {despacho.PROCESS}\nInteressado: {blank('nome')}")
    word.numbered(
        "Este documento mede o efeito de cada item pedido sobre a taxa regulatória de remuneração "
        f"do capital, sem examinar o mérito. {_starting_point(challenge)}"
    )
    word.heading("Efeito de cada item")
    table = items_table(challenge)
    word.table(table, [5.6, 3.4, *[2.7] * (len(table.header) - 2)], 8)
    if request.asset_base:
        word.numbered(_on_reais(challenge))
    word.heading("Taxas resultantes")
    word.table(rates_table(challenge), [7, 5, 5])
    if challenge.later:
        word.heading("Efeito do conjunto nos anos seguintes")
        word.table(later_table(challenge), [7, *[5] * len(request.methods)])
    return word.content()


def in_excel(challenge: Challenge, workbook: bytes) -> bytes:
    """Adds the answer's tables to the workbook that has the two rates' figures."""
    book = openpyxl.load_workbook(io.BytesIO(workbook))
    sheet = book.create_sheet("Resposta")
    lines = [[Entry(_starting_point(challenge))]]
    for table in (items_table(challenge), rates_table(challenge), later_table(challenge)):
        lines += [
            [],
            [Entry(text, strong=True) for text in table.header],
            *table.rows,
            [Entry(table.note)],
        ]
    lines += [[], [Entry(_on_reais(challenge))]] if challenge.request.asset_base else []
    for row, entries in enumerate(lines, 1):
        for column, entry in enumerate(entries, 1):
            cell = sheet.cell(row, column, entry.text)
            cell.data_type = "s"  # or a text that starts with = would be a formula
            cell.font, cell.alignment = (
                Font(bold=entry.strong),
                Alignment(wrap_text=True, vertical="top"),
            )
            sheet.column_dimensions[cell.column_letter].width = 70 if column == 1 else 26
    book.active = sheet
    book.worksheets[0].sheet_view.tabSelected = False
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
