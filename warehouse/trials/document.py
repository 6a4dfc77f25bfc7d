"""A challenge's answer in Portuguese, for Word or Excel. It gives effects, and takes no
position."""

import io
from itertools import groupby

import openpyxl
from openpyxl.styles import Alignment, Font

from ingest.errors import UsageError
from ingest.speech import PORTUGUESE, told_in, tr
from transforms.catalog import Method
from warehouse.output import Entry, Table
from warehouse.questions import comparison
from warehouse.questions.comparison import Moved
from warehouse.report import despacho
from warehouse.report import portuguese as pt
from warehouse.report.letterhead import Letterhead
from warehouse.report.word import CENTRED, Word, blank
from warehouse.trials.trial import Trial

_AFTER, _BEFORE = comparison.RATES
_NO_RATE = "sem taxa"


class Challenge:
    """A trial with its items priced, once for both kinds of file."""

    def __init__(self, trial: Trial) -> None:
        if not trial.request.method.is_rolling:
            raise UsageError(
                tr(
                    "{name} is one past determination, and has no document.",
                    name=trial.request.method.name,
                )
            )
        self.trial, self.request = trial, trial.request
        self.alone = [(item, trial.alone(item)) for item in trial.items]
        self.later = trial.later()
        self.official = trial.today.official(trial.request.method, trial.request.year)


def _points(moved: list[Moved], methods: list[Method]) -> list[str]:
    changes = {each.method.name: each.change() for each in moved}
    found = (changes.get(method.name) for method in methods)
    return [_NO_RATE if each is None else pt.basis_points(each, 2) for each in found]


def _reais(moved: list[Moved], challenge: Challenge, as_printed: bool = False) -> str:
    own = (each for each in moved if each.method == challenge.request.method)
    if (change := next((each.change(_BEFORE, as_printed) for each in own), None)) is None:
        return _NO_RATE
    reais = round(change * (challenge.request.asset_base or 0))
    return f"{'+' * (reais > 0)}{pt.number(reais)}"


def _effects(challenge: Challenge, moved: list[Moved]) -> list[str]:
    """On each segment after tax, and then in reais on the segment that was asked about."""
    texts = _points(moved, challenge.request.methods)
    if challenge.request.asset_base:
        texts += [_reais(moved, challenge, as_printed) for as_printed in (True, False)]
    return texts


def _start_label(challenge: Challenge) -> str:
    """What the items are tried on, where that is not the base."""
    request = challenge.request
    causes = [f"usar os dados de {pt.day(request.as_of)}"] if request.as_of else []
    causes += ["recalcular os anos consolidados"] * request.recompute
    today = comparison.rates_of(challenge.trial.today)
    drift = comparison.compare(
        challenge.trial.base, {k: today.get(k, {}) for k in challenge.trial.base}
    )
    if not request.as_of and any(abs(each.change() or 0) >= comparison.NOTHING for each in drift):
        causes.append("dados alterados depois do selo")
    return pt.joined(causes).capitalize() if causes else ""


def _surprises(challenge: Challenge) -> list[str]:
    found = (
        (number, each.surprise(challenge.trial.today))
        for number, (_, moved) in enumerate(challenge.alone, 1)
        for each in moved
        if each.method == challenge.request.method
    )
    return [f"Item {number}. {told_in(PORTUGUESE, why)}" for number, why in found if why]


def _paragraph(method: Method, parameter: str | None, year: int) -> str:
    if parameter in method.definition["rules"] and parameter:
        cited = method.rule_in_force(parameter, year - 1)["citation"]
        is_in_the_text = cited.startswith("PRORET")
        return pt.citation(cited) if is_in_the_text else "A norma não fixa o valor"
    paragraph = pt.paragraph(method, parameter or "")
    return f"{method.document}, {paragraph}" if paragraph else "-"


def items_table(challenge: Challenge) -> Table:
    request, trial = challenge.request, challenge.trial
    rows: list[list[str | Entry]] = [
        [
            f"{number}. {item.label}",
            _paragraph(request.method, item.parameter, request.year),
            *_effects(challenge, moved),
        ]
        for number, (item, moved) in enumerate(challenge.alone, 1)
    ]
    if label := _start_label(challenge):
        rows.append([label, "-", *_effects(challenge, comparison.compare(trial.base, trial.start))])
    total = ["Todos os itens, em conjunto", "", *_effects(challenge, trial.together)]
    rows.append([Entry(text, strong=True) for text in total])
    header = ["Item", "Dispositivo", *map(pt.segment, request.methods)]
    header += ["R$ por ano", "Sem arredondar"] if request.asset_base else []
    note = (
        "O efeito é a variação da taxa real depois de impostos, em pontos-base (pb): 1 pb é 0,01 "
        "ponto percentual. Os efeitos isolados podem não somar o do conjunto, pois os itens "
        "interagem."
    )
    return Table(header, rows, range(2, len(header)), note)


def rates_table(challenge: Challenge) -> Table:
    rows: list[list[str]] = []
    for _, method, *both in challenge.trial.together:
        rows.append([pt.segment(method)])
        for name in (_AFTER, _BEFORE):
            texts = (
                f"{pt.figure(name, rate[name])} ({pt.figure(name, rate[name], 4)})"
                if rate
                else _NO_RATE
                for rate in both
            )
            rows.append([pt.label(name), *texts])
    base = "Taxa fixada" if challenge.trial.is_sealed else "Taxa calculada"
    return Table(
        ["Taxa", base, "Com todos os itens"], rows, [1, 2], "Entre parênteses, com quatro casas."
    )


def later_table(challenge: Challenge) -> Table:
    methods = challenge.request.methods
    by_year = groupby(challenge.later, lambda each: each.year)
    rows = ([str(year), *_points([*moved], methods)] for year, moved in by_year)
    note = (
        f"Estimativa, como se a taxa de {challenge.request.year} fosse fixada com todos os itens. "
        "Onde os dados ainda não existem, as janelas avançam com os valores mais recentes."
    )
    return Table(
        ["Ano de aplicação", *map(pt.segment, methods)], rows, range(1, len(methods) + 1), note
    )


def _starting_point(challenge: Challenge) -> str:
    year = challenge.request.year
    if challenge.official and challenge.trial.is_sealed:
        return (
            f"A base de comparação é a taxa fixada para {year}, identificada pelo código SHA-256 "
            f"{challenge.official['seal']}."
        )
    text = f"A base de comparação é a taxa de {year} calculada com os dados atuais"
    statuses = {
        pt.STATUS[rate["status"]]
        for rate in challenge.trial.base.values()
        if rate["status"] != "computed"
    }
    if official := challenge.official:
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
        f"de {pt.segment(request.method).lower()} (PRORET 9.1, §146), com as duas casas com que "
        "a taxa é publicada; ao lado, sem esse arredondamento. Ele não considera o "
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
    for text in _surprises(challenge):
        word.numbered(text)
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
    lines += [[Entry(text)] for text in _surprises(challenge)]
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
