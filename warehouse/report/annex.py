"""The annex of the dispatch, as a Word document."""

import io
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt, RGBColor
from docx.table import _Cell
from docx.text.paragraph import Paragraph

from transforms.wording import PORTUGUESE, has_later_effect
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.report import content, palette, tables
from warehouse.report.content import SegmentReport

_CURRENT_WORD = "15"  # the mode of every Word since 2013


def _append(parent: BaseOxmlElement, tag: str, **attributes: str) -> None:
    parent.append(OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()}))


def _colour(code: str) -> RGBColor:
    return RGBColor.from_string(code.lstrip("#").upper())


def _write(
    paragraph: Paragraph, text: str, size: float = 10, bold: bool = False, colour: str = palette.INK
) -> Paragraph:
    run = paragraph.add_run(text)
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, _colour(colour)
    return paragraph


def _fill(cell: _Cell, text: str, size: float, bold: bool, shade: str | None) -> Paragraph:
    paragraph = _write(cell.paragraphs[0], text, size, bold)
    spacing = paragraph.paragraph_format
    spacing.space_before = spacing.space_after = Pt(1.5)
    spacing.keep_with_next = True
    if shade:
        _append(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", fill=shade.lstrip("#"))
    return paragraph


def _add_table(
    document: Document, heading: str, table: Table, widths: Sequence[float], size: float = 9
) -> None:
    document.add_heading(heading, 2)
    grid = document.add_table(0, len(widths), "Table Grid")
    grid.autofit = False
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Cm(width)
    for number, entries in enumerate([[*map(Entry, table.header)], *table.rows]):
        cells = grid.add_row().cells
        if len(entries) == 1:
            _fill(cells[0].merge(cells[-1]), entries[0].text, size, True, palette.BAND)
            continue
        for position, (cell, entry) in enumerate(zip(cells, entries, strict=True)):
            shade = palette.HEADER if number == 0 else palette.FLAG if entry.flagged else None
            paragraph = _fill(cell, entry.text, size, number == 0 or entry.strong, shade)
            if position in table.figure_columns:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    note = _write(document.add_paragraph(), table.note, 8, colour=palette.MUTED)
    note.paragraph_format.space_before = Pt(3)


def _as_made_today(document: Document) -> None:
    """The library's template dates from 2013, and opens in Word's compatibility mode."""
    properties = document.core_properties
    properties.created = properties.modified = datetime.now(UTC).replace(microsecond=0)
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), _CURRENT_WORD)


def _blank_document(title: str, alerts: list[str]) -> Document:
    document = docx.Document()
    _as_made_today(document)
    properties = document.core_properties
    properties.title, properties.language = title, "pt-BR"
    properties.author = properties.comments = ""
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "pt-BR")
    document.styles["Normal"].font.name = "Calibri"
    document.styles["Normal"].font.size = Pt(8)  # an empty cell's row is as tall as this
    document.styles["Normal"].paragraph_format.line_spacing = 1
    document.styles["Heading 2"].font.color.rgb = _colour(palette.OURS)
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    footer = _write(page.footer.paragraphs[0], f"{title}. Página ", 8, colour=palette.MUTED)
    for tag, kind in (("w:fldChar", "begin"), ("w:instrText", ""), ("w:fldChar", "end")):
        run = _write(footer, "", 8, colour=palette.MUTED).runs[-1]._r
        _append(run, tag, **({"fldCharType": kind} if kind else {}))
        run[-1].text = None if kind else "PAGE"
    _write(page.header.paragraphs[0], " ".join(alerts), 8, True, palette.ALERT)
    return document


def _once(segments: list[SegmentReport], texts: Callable[[SegmentReport], list[str]]) -> list[str]:
    """What every segment says stands once, and the rest under its segment's name."""
    said = [texts(each) for each in segments]
    return list(
        dict.fromkeys(
            text if all(text in other for other in said) else f"{each.segment}. {text}"
            for each, own in zip(segments, said, strict=True)
            for text in own
        )
    )


def _effect_sentence(found: list[tuple[SegmentReport, Row]]) -> str:
    def on_each(column: str) -> str:
        parts = [
            PORTUGUESE.effect(row[column]) + (f" em {each.segment.lower()}" if found[1:] else "")
            for each, row in found
            if row["effect"] is not None
        ]
        return " e de ".join(parts)

    weighed = [row for _, row in found if row["effect"] is not None]
    if not weighed:
        return ""
    sentence = f" O efeito na taxa é de {on_each('effect_this_year')}."
    if any(has_later_effect(row["effect"], row["effect_this_year"]) for row in weighed):
        sentence += f" Nos anos seguintes, estima-se que seja de {on_each('effect')}."
    return sentence


def _statements(segments: list[SegmentReport]) -> list[str]:
    """What bears on the rate or was accepted: each cause once, with its effect on each segment."""
    causes: dict[str, list[tuple[SegmentReport, Row]]] = {}
    for each in segments:
        for finding in each.findings:
            if finding["statement_pt"]:
                causes.setdefault(finding["statement_pt"], []).append((each, finding))
    texts = []
    for text, found in causes.items():
        if len(found) < len(segments):
            text = f"{found[0][0].segment}. {text}"
        each, gravest = max(found, key=lambda pair: pair[1]["blocking"])
        texts.append(each.with_reason(gravest, text + _effect_sentence(found)))
    return texts


def _add_years(document: Document, segments: list[SegmentReport]) -> None:
    first = segments[0]
    by_year = [4.5, *[12.5 / len(first.years)] * len(first.years)]
    for each in segments:
        of = f": {each.segment}" if segments[1:] else ""
        history = tables.history_table(each)
        _add_table(document, f"Parâmetros por ano de referência{of}", history, by_year)
        if preview := tables.preview_table(each):
            _add_table(document, f"Cobertura da prévia{of}", preview, [4.5, 2.5, 2.2, 3.9, 3.9])
        _add_table(document, f"Janelas{of}", tables.windows_table(each), by_year, 8)


def render(segments: list[SegmentReport]) -> bytes:
    first, both = segments[0], len(segments) > 1
    title = content.title(first.year) if both else first.title
    alerts = _once(segments, lambda each: each.alerts)
    document = _blank_document(title, alerts)
    rules = " e ".join(each.method.document for each in segments)
    recomputed = _once(segments, lambda each: each.recomputation_notes)
    lines = [
        ("ANEXO", 15, True, palette.OURS),
        (title, 12, True, palette.INK),
        (f"{rules}. {first.revision}", 10, False, palette.MUTED),
    ]
    if first.sister_text:
        lines.append((first.sister_text, 8, False, palette.MUTED))
    if all(each.is_computed for each in segments):
        lines.append((first.status, 10, True, palette.INK))
    lines += [(note, 10, True, palette.INK) for note in recomputed]
    lines += [(alert, 10, True, palette.ALERT) for alert in alerts]
    for text, size, bold, colour in lines:
        line = _write(document.add_paragraph(), text, size, bold, colour)
        line.alignment, line.paragraph_format.space_after = WD_ALIGN_PARAGRAPH.CENTER, Pt(3)
    widths = [6.6, 2.9, 2.9, 4.6] if both else [8.5, 2.3, 6.2]
    _add_table(document, "Resultado", tables.result_table(*segments), widths)
    _add_years(document, segments)
    _add_table(document, "Fontes", tables.sources_table(*segments), [5.3, 7.5, 1.9, 2.3], 8)
    if entries := tables.entries_table(*segments):
        widths = [4.6, 1.6, 2.1, *[2.3] * len(segments), 8.7 - 2.3 * len(segments)]
        _add_table(document, "Valores e decisões do analista", entries, widths, 8)
    if statements := _statements(segments):
        document.add_heading("Ressalvas", 2)
        for text in statements:
            _write(document.add_paragraph(style="List Number"), text, 9)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()
