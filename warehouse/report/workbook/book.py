"""Puts the workbook together, with its list of sources and its findings."""

import io
from functools import partial

import xlsxwriter

from warehouse.report import disclosure
from warehouse.report.content import SegmentReport, source_name
from warehouse.report.workbook import debt, equity, results
from warehouse.report.workbook.sheet import DATE, TEXT, Book, Column, Sheet, Styled

_SHEETS = (
    *("Resultado", "Histórico", "Ressalvas", "NTN-B", "Prêmio", "Beta", "Retornos", "Cotações"),
    *("Alavancagem", "Debêntures", "Curvas", "Custos", "Decisões", "Fontes"),
)
# The vendors' closes, and what would give them back, are not ours to publish.
_PRIVATE_SHEETS = ("Prêmio", "Retornos", "Cotações", "Alavancagem")


def _sources(book: Book) -> None:
    columns = [
        Column("Fonte", TEXT, 34),
        Column("Arquivo", TEXT, 32),
        Column("Obtido em", DATE),
        Column("Dados até", DATE),
        Column("SHA-256", TEXT, 70),
    ]
    facts = ["name", "fetched_at", "vintage", "sha256"]
    if not book.is_public:  # a setting may have put an office's own server there
        columns.append(Column("Endereço", TEXT, 70))
        facts.append("address")
    sheet = Sheet(
        book, "Fontes", "Arquivos usados", "O hash é o do arquivo como recebido.", columns
    )
    for file in book.report.files:
        sheet.add(source_name(file), *(file[name] for name in facts))


def _findings(book: Book) -> None:
    columns = [Column("Tipo", TEXT, 13), Column("Ressalva", TEXT, 100), Column("Abrange", TEXT, 60)]
    sheet = Sheet(book, "Ressalvas", "Ressalvas", "O que saber antes de usar a taxa.", columns)
    for kind, *texts in book.report.finding_texts:
        sheet.add(kind, *(Styled(text, {"text_wrap": True}) for text in texts))


def _entries(book: Book) -> None:
    widths = {"Item": 44, "Valor": 14, "Em lugar de": 14, "Efeito": 16, "Motivo": 60}
    columns = [Column(header, TEXT, width) for header, width in widths.items()]
    sheet = Sheet(book, "Decisões", "Valores fixados, decisões e dados", disclosure.NOTE, columns)
    for texts in disclosure.every_entry(book.report):
        sheet.add(*(Styled(text, {"text_wrap": True}) for text in texts))


def render(report: SegmentReport, is_public: bool = False) -> bytes:
    """The public workbook starts from each firm's beta and from the premium's mean."""
    sheets = [name for name in _SHEETS if not (is_public and name in _PRIVATE_SHEETS)]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title})
        book = Book(workbook, report, sheets, is_public)
        rule = partial(results.history_cell, report)
        formulas = {
            "risk_free": equity.risk_free(book),
            "market_premium": {} if is_public else equity.market_premium(book, rule),
            "unlevered_beta": equity.unlevered_beta(book, rule),
            **debt.formulas(book),
        }
        results.history(book, formulas)
        results.result(book)
        _findings(book)
        _entries(book)
        _sources(book)
    return content.getvalue()
