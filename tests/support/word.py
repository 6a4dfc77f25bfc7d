"""Reading a Word file."""

import re

import docx


def text_of(path):
    """With each negative figure as the commands write it."""
    paragraphs = docx.Document(path).element.xpath("//w:p")
    text = "\n".join("".join(run.text for run in each.xpath(".//w:r")) for each in paragraphs)
    return re.sub(r"−(?=\d)", "-", text)
