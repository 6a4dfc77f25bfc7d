"""A question's answer as a document, in Word or in Excel."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ingest.store import atomic
from ingest.store.folder import DataFolder
from warehouse.output import Answer, Block, spreadsheet
from warehouse.report import letterhead, word


def write(
    folder: DataFolder,
    out: Path,
    sheet: str,
    blocks: Sequence[Block],
    answer: Answer,
    say: Callable[[str], None],
) -> None:
    """Excel has the document on that sheet, and the answer's rows on the next."""
    if out.suffix.lower() == ".xlsx":
        content = spreadsheet.render(answer, sheet, blocks)
    else:
        content = word.render(blocks, blocks[0].text.capitalize(), letterhead.of(folder, say))
    atomic.write_bytes(out, content)
