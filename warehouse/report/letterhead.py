"""The office's letterhead. It gives a document its headers, footers, styles and page, and nothing
else: people use an old letter for it, with its signature, its comments and its authors."""

import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from zipfile import BadZipFile
from zlib import error as ZipError

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE as RELATION
from docx.opc.exceptions import OpcError
from docx.opc.packuri import PackURI
from docx.opc.part import Part, PartFactory
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.parts.story import StoryPart

from ingest.errors import BadInput
from ingest.store.folder import DataFolder, data_files
from ingest.tables import limits
from ingest.tables.text import without_folders
from ingest.translation import tr

# In Portuguese, Word calls its templates "Modelo", so a letterhead is easily saved as one.
_TEMPLATE = "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
PartFactory.part_type_for[_TEMPLATE] = DocumentPart
_NAMES = ("modelo.docx", "modelo.dotx")
_PAGE = ("w:pgSz", "w:pgMar", "w:pgBorders")
_UNREADABLE = (OpcError, BadZipFile, ZipError, KeyError, ValueError, SyntaxError, AttributeError)


def _remove(parent: BaseOxmlElement, path: str) -> None:
    for each in parent.xpath(path):
        each.getparent().remove(each)


def _without_traces(part: StoryPart) -> None:
    """Word keeps deleted and hidden text, who changed it, and the path that a picture came from."""
    _remove(part.element, ".//w:del | .//w:moveFrom | .//w:r[w:rPr/w:vanish]")
    _remove(part.element, ".//*[starts-with(local-name(), 'comment')]")
    for element in part.element.xpath(".//w:t | .//w:instrText"):
        element.text = without_folders(element.text or "")
    for element in part.element.iter():
        for name, value in element.items():
            element.set(name, "" if name == qn("w:author") else without_folders(value))
    shown = set(part.element.xpath(".//@r:*"))
    for key, relation in list(part.rels.items()):
        if key not in shown:
            del part.rels[key]
        elif relation.is_external:
            target = without_folders(relation.target_ref.removeprefix("file:///"))
            part.rels.add_relationship(relation.reltype, target, key, is_external=True)


def _with_all_that_it_shows(part: Part) -> Iterator[Part]:
    yield part
    for relation in part.rels.values():
        if not relation.is_external:
            yield from _with_all_that_it_shows(relation.target_part)


class Letterhead:
    def __init__(self, content: bytes) -> None:
        self._content = content

    def _opened(self) -> DocumentPart:
        part = Package.open(io.BytesIO(self._content)).main_document_part
        if not isinstance(part, DocumentPart):
            raise ValueError(part.content_type)
        return part

    @property
    def has_body(self) -> bool:
        return bool(
            self._opened().element.xpath(".//w:t[normalize-space()] | .//w:drawing | .//w:pict")
        )

    def dress(self, document: Document) -> None:
        """From its first section."""
        theirs, ours = self._opened(), document.part
        document.styles.element[:] = [*theirs.styles.element]
        _remove(document.styles.element, ".//w:numPr")  # its lists are not taken
        with suppress(KeyError):
            theme = theirs.part_related_by(RELATION.THEME)
            ours.drop_rel(ours.relate_to(ours.part_related_by(RELATION.THEME), RELATION.THEME))
            ours.relate_to(theme, RELATION.THEME)
        for section in theirs.document.sections[:1]:
            page = document.sections[0]
            page.different_first_page_header_footer = section.different_first_page_header_footer
            has_even_pages = theirs.settings.odd_and_even_pages_header_footer
            document.settings.odd_and_even_pages_header_footer = has_even_pages
            is_shown = {"first": page.different_first_page_header_footer, "even": has_even_pages}
            _take_page(section._sectPr, page._sectPr)
            for reference in section._sectPr.xpath("w:headerReference | w:footerReference"):
                if is_shown.get(reference.get(qn("w:type")), True):
                    _take_part(reference, theirs, ours, page._sectPr)


def _take_page(theirs: BaseOxmlElement, ours: BaseOxmlElement) -> None:
    for n, tag in enumerate(_PAGE):
        for given in theirs.xpath(tag):
            for name, value in given.items():
                with suppress(ValueError):  # Google Docs writes fractions, which the standard lacks
                    given.set(name, str(round(float(value))))
            _remove(ours, tag)
            ours.insert(n, deepcopy(given))


def _take_part(
    reference: BaseOxmlElement, theirs: DocumentPart, ours: DocumentPart, page: BaseOxmlElement
) -> None:
    relation = theirs.rels[reference.get(qn("r:id"))]
    _without_traces(relation.target_part)
    for part in _with_all_that_it_shows(relation.target_part):
        name = part.partname
        if not name.filename.startswith("timbre-"):  # or a chart could take the crest's name
            part.partname = PackURI(f"{name.baseURI}/timbre-{name.filename}")
    taken = deepcopy(reference)
    taken.set(qn("r:id"), ours.relate_to(relation.target_part, relation.reltype))
    page.insert(0, taken)


def _read(path: Path, say: Callable[[str], None]) -> Letterhead:
    content = limits.read_file(path)
    try:
        limits.open_zip(content)
        letterhead = Letterhead(content)
        letterhead.dress(docx.Document())
    except _UNREADABLE:
        raise BadInput(tr("it cannot be read as a Word document")) from None
    if path.name.lower() != _NAMES[0]:
        say(tr("{name} is used as the letterhead.", name=path.name))
    if letterhead.has_body:
        say(
            tr(
                "Only the header, the footer, the styles and the page of {name} are used, and not "
                "its body. If the crest or the office's name is in the body, move it to the "
                "header.",
                name=path.name,
            )
        )
    return letterhead


def of(folder: DataFolder, say: Callable[[str], None]) -> Letterhead | None:
    """A file that is meant as the letterhead is used or refused, and never passed over."""
    meant = [path for path in data_files(folder.root) if path.name.lower().startswith("modelo.")]
    if not meant:
        return None
    path = min(meant, key=lambda each: (each.name.lower() not in _NAMES, each.name.lower()))
    try:
        return _read(path, say)
    except BadInput as error:
        raise BadInput(
            tr(
                "{path}: {error}. Save it again from Word as modelo.docx, or take it out of the "
                "data folder.",
                path=path,
                error=error,
            )
        ) from None
