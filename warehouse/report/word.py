"""A Word document, on the office's own letterhead and styles if the data folder has them."""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.section import Section, _Header
from docx.shared import Cm, Emu, Pt, RGBColor
from docx.table import _Cell
from docx.text.paragraph import Paragraph

from warehouse.output import Block, Entry, Table
from warehouse.report import palette
from warehouse.report.letterhead import Letterhead

_CURRENT_WORD = "15"  # the mode of every Word since 2013
_BLANK = re.compile(r"(⟦.*?⟧)")
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_MOST_ROWS_ON_A_PAGE = 26
_TABLE_SIZES = (9, 8, 7, 6)
_CELL_MARGINS = 12  # points
_CHARACTER = 0.6  # of the type's size: a wide font's bold letter
_LONGEST_LINE = 60  # characters
CENTRED, JUSTIFIED = WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.JUSTIFY


def blank(what: str) -> str:
    """What only a person knows. It is highlighted, for them to fill."""
    return f"⟦{what}⟧"


def _append(parent: BaseOxmlElement, tag: str, **attributes: str) -> BaseOxmlElement:
    child = OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
    parent.append(child)
    return child


def _colour(code: str) -> RGBColor:
    return RGBColor.from_string(code.lstrip("#").upper())


def _write(
    paragraph: Paragraph, text: str, size: float = 0, bold: bool = False, colour: str = ""
) -> Paragraph:
    """With no size or colour, those of the paragraph's style."""
    for part in _BLANK.split(text):
        is_blank = bool(_BLANK.fullmatch(part))
        font = paragraph.add_run(f"[{part[1:-1]}]" if is_blank else part).font
        font.bold = bold or None
        if size:
            font.size = Pt(size)
        if colour:
            font.color.rgb = _colour(colour)
        if is_blank:
            font.highlight_color = WD_COLOR_INDEX.YELLOW
    return paragraph


def _fill(cell: _Cell, text: str, size: float, bold: bool, shade: str | None) -> Paragraph:
    paragraph = _write(cell.paragraphs[0], text or " ", size, bold)
    spacing = paragraph.paragraph_format
    spacing.space_before = spacing.space_after = Pt(1.5)
    spacing.first_line_indent, spacing.line_spacing = Pt(0), 1
    if shade:
        _append(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", fill=shade.lstrip("#"))
    return paragraph


def _blank_document() -> Document:
    document = docx.Document()
    # The library's template dates from 2013, and opens in Word's compatibility mode.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), _CURRENT_WORD)
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "pt-BR")
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10.5)
    normal.paragraph_format.line_spacing, normal.paragraph_format.space_after = 1, Pt(6)
    document.styles["Heading 2"].font.color.rgb = _colour(palette.OURS)
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    return document


def _number_pages(page: Section, title: str) -> None:
    footer = _write(page.footer.paragraphs[0], f"{title}. Página ", 8, colour=palette.MUTED)
    for tag, kind in (("w:fldChar", "begin"), ("w:instrText", ""), ("w:fldChar", "end")):
        run = _write(footer, "", 8, colour=palette.MUTED).runs[-1]._r
        _append(run, tag, **({"fldCharType": kind} if kind else {})).text = None if kind else "PAGE"


def _headers(document: Document) -> Iterator[_Header]:
    """Each that some page shows."""
    page = document.sections[0]
    yield page.header
    if page.different_first_page_header_footer:
        yield page.first_page_header
    if document.settings.odd_and_even_pages_header_footer:
        yield page.even_page_header


def _fitted(table: Table, width: int) -> tuple[list[float], float]:
    """The columns' widths in points, and the largest type in which no word has to break."""
    rows = [[entry.text for entry in row] for row in table.rows if len(row) > 1]
    columns = [*zip(table.header, *rows, strict=True)]
    words = [
        max(len(word) for text in column for word in [*text.split(), ""]) for column in columns
    ]
    texts = [max(map(len, column[1:] or column)) for column in columns]
    for size in _TABLE_SIZES:
        least = [_CELL_MARGINS + _CHARACTER * size * word for word in words]
        if (spare := Emu(width).pt - sum(least)) >= 0:
            break
    wanted = [
        min(max(text - word, 0), _LONGEST_LINE) + 1 for text, word in zip(texts, words, strict=True)
    ]
    return [
        own + max(spare, 0) * more / sum(wanted) for own, more in zip(least, wanted, strict=True)
    ], size


def render(
    blocks: Sequence[Block], title: str, letterhead: Letterhead | None, alerts: Sequence[str] = ()
) -> bytes:
    word = Word(title, letterhead, alerts)
    for block in blocks:
        word.add(block)
    return word.content()


class Word:
    def __init__(
        self, title: str, letterhead: Letterhead | None, alerts: Sequence[str] = ()
    ) -> None:
        """`alerts` head every page."""
        self._document = _blank_document()
        if letterhead:
            letterhead.dress(self._document)
        else:
            _number_pages(self._document.sections[0], title)
        self._paragraphs = 0
        properties = self._document.core_properties
        properties.created = properties.modified = datetime.now(UTC).replace(microsecond=0)
        properties.title, properties.language = title, "pt-BR"
        properties.author = properties.comments = properties.last_modified_by = ""
        page = self._document.sections[-1]
        margins = (page.left_margin or 0) + (page.right_margin or 0)
        self._width = (page.page_width or Cm(21)) - margins
        for header in _headers(self._document) if alerts else ():
            _write(header.add_paragraph(), " ".join(alerts), 8, True, palette.ALERT)

    def line(
        self,
        text: str,
        size: float = 0,
        bold: bool = False,
        colour: str = "",
        alignment: WD_ALIGN_PARAGRAPH = WD_ALIGN_PARAGRAPH.LEFT,
    ) -> Paragraph:
        paragraph = _write(self._document.add_paragraph(), text, size, bold, colour)
        paragraph.alignment = alignment
        return paragraph

    def heading(self, text: str) -> None:
        # Programs differ in how they capitalise the style's name.
        styles = (each for each in self._document.styles if str(each.name).lower() == "heading 2")
        if style := next(styles, None):
            self._document.add_paragraph(text)._p.style = style.style_id
        else:
            self.line(text, bold=True).paragraph_format.keep_with_next = True

    def numbered(self, text: str, size: float = 0) -> None:
        """The numbers run on through the document."""
        self._paragraphs += 1
        self.line(f"{self._paragraphs}. {text}", size, alignment=JUSTIFIED)

    def item(self, text: str) -> None:
        self.line(text, alignment=JUSTIFIED).paragraph_format.left_indent = Cm(1)

    def note(self, text: str) -> None:
        self.line(text, 8, colour=palette.MUTED).paragraph_format.space_before = Pt(3)

    def picture(self, png: bytes, caption: str) -> None:
        self.line(caption, 9, True, alignment=CENTRED).paragraph_format.keep_with_next = True
        self._document.add_picture(io.BytesIO(png), width=Emu(self._width))

    def table(self, table: Table, shares: Sequence[float], size: float = 9) -> None:
        """`shares` are the columns' widths, in any unit."""
        self._document.paragraphs[-1].paragraph_format.keep_with_next = True
        grid = self._document.add_table(0, len(shares))
        borders = OxmlElement("w:tblBorders")
        for side in _SIDES:
            _append(borders, f"w:{side}", val="single", sz="4", color=palette.MUTED.lstrip("#"))
        grid._tbl.tblPr.insert_element_before(borders, "w:tblLayout", "w:tblLook")
        grid.autofit = False
        for column, share in zip(grid.columns, shares, strict=True):
            column.width = Emu(int(self._width * share / sum(shares)))
        kept_together = len(table.rows) if len(table.rows) <= _MOST_ROWS_ON_A_PAGE else 2
        for number, entries in enumerate([[*map(Entry, table.header)], *table.rows]):
            row = grid.add_row()
            _append(row._tr.get_or_add_trPr(), "w:cantSplit")
            if number == 0:
                _append(row._tr.get_or_add_trPr(), "w:tblHeader")
            cells = row.cells
            if len(entries) == 1:
                band = _fill(cells[0].merge(cells[-1]), entries[0].text, size, True, palette.BAND)
                band.paragraph_format.keep_with_next = True
                continue
            for position, (cell, entry) in enumerate(zip(cells, entries, strict=True)):
                shade = palette.HEADER if number == 0 else palette.FLAG if entry.flagged else None
                paragraph = _fill(cell, entry.text, size, number == 0 or entry.strong, shade)
                paragraph.paragraph_format.keep_with_next = number < kept_together
                is_figure = position in table.figure_columns
                paragraph.alignment = (
                    WD_ALIGN_PARAGRAPH.RIGHT if is_figure else WD_ALIGN_PARAGRAPH.LEFT
                )
        self.note(table.note)

    def add(self, block: Block) -> None:
        match block.kind:
            case "title":
                self.line(block.text, 12, True, alignment=CENTRED)
            case "heading":
                self.heading(block.text)
            case "subheading":
                self.line(block.text, bold=True).paragraph_format.keep_with_next = True
            case "item":
                self.item(block.text)
            case "note":
                self.note(block.text)
            case "formula" | "centred":
                self.line(block.text, alignment=CENTRED)
            case "alert":
                self.line(block.text, 10, True, palette.ALERT, CENTRED)
            case "picture":
                self.picture(block.png, block.text)
            case "table":
                assert block.table
                shown = Table(
                    block.table.header, block.table.rows, block.table.figure_columns, block.text
                )
                self.table(shown, *_fitted(shown, self._width))
            case _:
                is_flowing = "\n" not in block.text
                self.line(
                    block.text, alignment=JUSTIFIED if is_flowing else WD_ALIGN_PARAGRAPH.LEFT
                )

    def content(self) -> bytes:
        file = io.BytesIO()
        self._document.save(file)
        return file.getvalue()
