"""Letterheads as offices really make them."""

import io
import re
import zipfile

import docx
from docx.enum.section import WD_SECTION
from docx.shared import Cm
from PIL import Image

OFFICE = "SUPERINTENDÊNCIA DE TESTE"


def picture(colour):
    file = io.BytesIO()
    Image.new("RGB", (30, 10), colour).save(file, "PNG")
    return file.getvalue()


CREST, SIGNATURE = picture("green"), picture("navy")


def plain():
    document = docx.Document()
    page = document.sections[0]
    page.left_margin = Cm(3)
    page.header.paragraphs[0].text = OFFICE
    page.header.paragraphs[0].add_run().add_picture(io.BytesIO(CREST))
    return document


def saved(document, part=None, pattern="", replacement=""):
    first, changed = io.BytesIO(), io.BytesIO()
    document.save(first)
    with zipfile.ZipFile(first) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(
                name, re.sub(pattern, replacement, content.decode()) if name == part else content
            )
    return changed.getvalue()


def old_letter(secret):
    """With `secret` wherever Word keeps a trace of its author."""
    document = plain()
    document.add_comment(document.add_paragraph(secret).runs, secret, author=secret)
    document.add_picture(io.BytesIO(SIGNATURE))
    document.core_properties.keywords = document.core_properties.subject = secret
    page = document.sections[0]
    page.header.paragraphs[0].add_run(secret).font.hidden = True
    page.header._element.xpath(".//wp:docPr")[0].set("descr", rf"C:\Users\{secret}\brasao.png")
    page.first_page_header.paragraphs[0].text = secret  # which no page shows
    return saved(document)


def with_first_and_even_pages():
    document = plain()
    document.sections[0].different_first_page_header_footer = True
    document.settings.odd_and_even_pages_header_footer = True
    document.sections[0].first_page_header.paragraphs[0].text = OFFICE
    return saved(document)


def with_two_sections():
    document = plain()
    document.add_section(WD_SECTION.NEW_PAGE).left_margin = Cm(1)
    return saved(document)


KINDS = {
    "old letter": lambda: old_letter("zz"),
    "first and even pages": with_first_and_even_pages,
    "two sections": with_two_sections,
    "fractions": lambda: saved(plain(), "word/document.xml", r'left="\d+"', 'left="1700.787401"'),
    "template": lambda: saved(plain(), "[Content_Types].xml", r"document\.main", "template.main"),
    "capitals": lambda: saved(plain(), "word/styles.xml", '"heading 2"', '"Heading 2"'),
}
