"""A document's blocks in Word, on the office's letterhead and styles if the data folder has one."""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from xml.sax.saxutils import escape

import docx
from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.section import _Header
from docx.shared import Cm, Emu, Pt, RGBColor

from warehouse.output import Block, Entry, Table
from warehouse.report import palette
from warehouse.report.letterhead import Letterhead

_CURRENT_WORD = "15"  # the mode of every Word since 2013
_BLANK = re.compile(r"(⟦.*?⟧)")
_MINUS = re.compile(r"(?<= )-(?=\d)")
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_MOST_ROWS_ON_A_PAGE = 26
_TABLE_SIZES = (9, 8, 7, 6)
_CELL_MARGINS = 12  # points
_CHARACTER = 0.68  # of the type's size: a wide font's bold letter
_LONGEST_LINE = 60  # characters
_TWIPS = 20  # in a point
# A paragraph's properties. The library's own objects take a second for each thousand cells.
_WITH_NEXT, _CENTRED, _JUSTIFIED = "<w:keepNext/>", '<w:jc w:val="center"/>', '<w:jc w:val="both"/>'
_IN_A_CELL = (
    '<w:spacing w:before="30" w:after="30" w:line="240" w:lineRule="auto"/><w:ind w:firstLine="0"/>'
)
# For each kind of block: its paragraph's properties, and its type's size, weight and colour.
_LOOKS = {
    "title": (_CENTRED, 12, True, ""),
    "heading": (_WITH_NEXT, 0, True, ""),
    "subheading": (_WITH_NEXT, 0, True, ""),
    "numbered": (_JUSTIFIED, 0, False, ""),
    "plain": (_JUSTIFIED, 0, False, ""),
    "item": (f'<w:ind w:left="567"/>{_JUSTIFIED}', 0, False, ""),
    "formula": (_CENTRED, 0, False, ""),
    "centred": (_CENTRED, 0, False, ""),
    "alert": (_CENTRED, 10, True, palette.ALERT),
    "note": ('<w:spacing w:before="60"/>', 8, False, palette.MUTED),
    "picture": (_WITH_NEXT + _CENTRED, 9, True, ""),
}


def _hex(colour: str) -> str:
    return colour.lstrip("#").upper()


def _runs(text: str, size: float = 0, bold: bool = False, colour: str = "") -> str:
    """With no size or colour, those of the paragraph's style. A blank is highlighted."""
    look = "<w:b/>" * bold + f'<w:color w:val="{_hex(colour)}"/>' * bool(colour)
    look += f'<w:sz w:val="{2 * size:.0f}"/>' * bool(size)
    runs = []
    for part in filter(None, _BLANK.split(text)):
        is_blank = bool(_BLANK.fullmatch(part))
        lines = escape(f"[{part[1:-1]}]" if is_blank else part).split("\n")
        words = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
        # Unlike a hyphen, a minus sign stays on the line of its number.
        words = _MINUS.sub("−", words)
        highlight = '<w:highlight w:val="yellow"/>' * is_blank
        runs.append(f"<w:r><w:rPr>{look}{highlight}</w:rPr>{words}</w:r>")
    return "".join(runs)


def _paragraph(properties: str, runs: str) -> str:
    return f"<w:p {nsdecls('w')}><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def _fitted(table: Table, width: float) -> tuple[list[float], float]:
    """The columns' widths in points, and the largest type in which no word has to break."""
    rows = [[entry.text for entry in row] for row in table.rows if len(row) > 1]
    columns = [*zip(table.header, *rows, strict=True)]
    words = [
        max(len(word) for text in column for word in [*text.split(), ""]) for column in columns
    ]
    texts = [max(map(len, column[1:] or column)) for column in columns]
    for size in _TABLE_SIZES:
        least = [_CELL_MARGINS + _CHARACTER * size * word for word in words]
        if (spare := width - sum(least)) >= 0:
            break
    wanted = [
        min(max(text - word, 0), _LONGEST_LINE) + 1 for text, word in zip(texts, words, strict=True)
    ]
    return [
        own + max(spare, 0) * more / sum(wanted) for own, more in zip(least, wanted, strict=True)
    ], size


def _table(table: Table, width: float) -> str:
    widths, size = _fitted(table, width)
    kept_together = len(table.rows) if len(table.rows) <= _MOST_ROWS_ON_A_PAGE else 2

    def cell(entry: Entry, column: int, span: int, number: int) -> str:
        is_band = span > 1
        shade = palette.HEADER if number == 0 else palette.BAND if is_band else ""
        shade = palette.FLAG if entry.flagged else shade
        own = f'<w:tcW w:type="dxa" w:w="{_TWIPS * sum(widths[column : column + span]):.0f}"/>'
        own += f'<w:gridSpan w:val="{span}"/>' * is_band
        own += f'<w:shd w:val="clear" w:fill="{_hex(shade)}"/>' * bool(shade)
        side = "right" if column in table.figure_columns and not is_band else "left"
        properties = _WITH_NEXT * (is_band or number < kept_together) + _IN_A_CELL
        runs = _runs(entry.text or " ", size, number == 0 or is_band or entry.strong)
        text = _paragraph(f'{properties}<w:jc w:val="{side}"/>', runs)
        return f"<w:tc><w:tcPr>{own}</w:tcPr>{text}</w:tc>"

    def row(number: int, entries: Sequence[Entry]) -> str:
        span = len(widths) if len(entries) == 1 else 1
        cells = "".join(cell(entry, n, span, number) for n, entry in enumerate(entries))
        return (
            f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (number == 0)}</w:trPr>{cells}</w:tr>"
        )

    line = f'w:val="single" w:sz="4" w:color="{_hex(palette.MUTED)}"'
    borders = "".join(f"<w:{side} {line}/>" for side in _SIDES)
    grid = "".join(f'<w:gridCol w:w="{_TWIPS * each:.0f}"/>' for each in widths)
    rows = "".join(row(*each) for each in enumerate([[*map(Entry, table.header)], *table.rows]))
    return (
        f"<w:tbl {nsdecls('w')}><w:tblPr><w:tblBorders>{borders}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>'
    )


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
    document.styles["Heading 2"].font.color.rgb = RGBColor.from_string(_hex(palette.OURS))
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    return document


def _headers(document: Document) -> Iterator[_Header]:
    """Each that some page shows."""
    page = document.sections[0]
    yield page.header
    if page.different_first_page_header_footer:
        yield page.first_page_header
    if document.settings.odd_and_even_pages_header_footer:
        yield page.even_page_header


def _start(title: str, letterhead: Letterhead | None, alerts: Sequence[str]) -> Document:
    document = _blank_document()
    if letterhead:
        letterhead.dress(document)
    else:
        text, number = (_runs(each, 8, colour=palette.MUTED) for each in (f"{title}. Página ", "1"))
        footer = _paragraph("", f'{text}<w:fldSimple w:instr="PAGE">{number}</w:fldSimple>')
        document.sections[0].footer._element[:] = [parse_xml(footer)]
    properties = document.core_properties
    properties.created = properties.modified = datetime.now(UTC).replace(microsecond=0)
    properties.title, properties.language = title, "pt-BR"
    properties.author = properties.comments = properties.last_modified_by = ""
    for header in _headers(document) if alerts else ():
        alert = _paragraph("", _runs(" ".join(alerts), 8, True, palette.ALERT))
        header._element.append(parse_xml(alert))
    return document


def render(
    blocks: Sequence[Block], title: str, letterhead: Letterhead | None, alerts: Sequence[str] = ()
) -> bytes:
    """`alerts` head every page."""
    document = _start(title, letterhead, alerts)
    page, end = document.sections[-1], document.element.body.get_or_add_sectPr()
    width = Emu((page.page_width or Cm(21)) - (page.left_margin or 0) - (page.right_margin or 0))
    # Programs differ in how they capitalise the style's name.
    headings = [each.style_id for each in document.styles if str(each.name).lower() == "heading 2"]
    for block, following in zip(blocks, [*blocks[1:], Block("")], strict=True):
        if block.table:
            end.addprevious(parse_xml(_table(block.table, width.pt)))
        properties, size, bold, colour = _LOOKS["note" if block.table else block.kind]
        if block.kind == "heading" and headings:
            properties, bold = f'<w:pStyle w:val="{escape(headings[0])}"/>', False
        elif following.table and _WITH_NEXT not in properties:
            properties = _WITH_NEXT + properties
        if "\n" in block.text:  # Word would stretch each line to the margin
            properties = properties.replace(_JUSTIFIED, "")
        end.addprevious(parse_xml(_paragraph(properties, _runs(block.text, size, bold, colour))))
        if block.png:
            document.add_picture(io.BytesIO(block.png), width=width)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()
