"""Reading a Word file."""

import docx


def text_of(path):
    paragraphs = docx.Document(path).element.xpath("//w:p")
    return "\n".join("".join(run.text for run in each.xpath(".//w:r")) for each in paragraphs)
