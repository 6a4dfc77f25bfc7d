"""Reading a Word file."""

import docx


def text_of(path):
    paragraphs = docx.Document(path).element.xpath("//w:p")
    return "\n".join("".join(each.xpath(".//w:t/text()")) for each in paragraphs)
