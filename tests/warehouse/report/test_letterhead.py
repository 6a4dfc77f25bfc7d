"""A letterhead gives its headers, footers, styles and page, and nothing else."""

import io
import zipfile

import docx
import pytest

from ingest.errors import BadInput
from ingest.tables import limits
from tests.support import letterheads
from tests.support.letterheads import CREST, KINDS, OFFICE, SIGNATURE
from warehouse.output import Block
from warehouse.report import letterhead, word

CHART = letterheads.picture("red")


def written_on(project, content, name="modelo.docx"):
    project.root.mkdir(exist_ok=True)
    (project.root / name).write_bytes(content)
    said = []
    blocks = [Block("heading", "Resultado"), Block("picture", "Gráfico", png=CHART)]
    content = word.render(blocks, "Título", letterhead.of(project.folder, said.append), ["MINUTA"])
    return io.BytesIO(content), " ".join(said)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gives_its_header_page_and_styles(empty, kind):
    file, _ = written_on(empty, KINDS[kind]())
    document = docx.Document(file)
    (page,) = document.sections
    assert page.header.paragraphs[0].text == OFFICE and page.left_margin.cm == pytest.approx(
        3, 0.01
    )
    assert document.paragraphs[0].style.name.lower() == "heading 2"
    with zipfile.ZipFile(file) as parts:
        assert len(parts.namelist()) == len(set(parts.namelist()))
        pictures = {parts.read(name) for name in parts.namelist() if "media" in name}
    assert pictures == {CREST, CHART} and SIGNATURE not in pictures


def test_a_draft_says_so_on_every_page(empty):
    page = docx.Document(written_on(empty, KINDS["first and even pages"]())[0]).sections[0]
    for header in (page.header, page.first_page_header, page.even_page_header):
        assert header.paragraphs[-1].text == "MINUTA"


def test_a_body_with_no_section_is_used(empty):
    content = letterheads.saved(docx.Document(), "word/document.xml", "<w:sectPr.*</w:sectPr>")
    assert docx.Document(written_on(empty, content)[0]).paragraphs[0].text == "Resultado"


def test_what_is_used_of_a_file_is_said(empty):
    assert "modelo.dotx is used" in written_on(empty, KINDS["template"](), "modelo.dotx")[1]
    assert "not its body" in written_on(empty, KINDS["old letter"]())[1]
    assert not written_on(empty, KINDS["two sections"]())[1]


@pytest.mark.parametrize("name", ["modelo.docx", "modelo.doc", "Modelo.odt"])
def test_a_file_that_cannot_be_used_is_refused(empty, name):
    with pytest.raises(BadInput, match=f"{name}.*Save it again"):
        written_on(empty, b"not Word", name)


def test_one_that_unzips_to_too_much_is_refused_unread(empty, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", 1000)
    with pytest.raises(BadInput, match="unzips to more"):
        written_on(empty, KINDS["capitals"]())
