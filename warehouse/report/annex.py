"""The annex of the dispatch, as a Word document. It states the decision, and nothing else."""

from docx.shared import Pt

from warehouse.report import content, palette, statements, tables
from warehouse.report.content import SegmentReport
from warehouse.report.letterhead import Letterhead
from warehouse.report.word import CENTRED, Word


def _add_title(word: Word, segments: list[SegmentReport], title: str, alerts: list[str]) -> None:
    first = segments[0]
    rules = " e ".join(each.method.document for each in segments)
    lines = [
        ("ANEXO", 15, True, palette.OURS),
        (title, 12, True, ""),
        (f"{rules}. {first.revision}", 10, False, palette.MUTED),
    ]
    if first.sister_text:
        lines.append((first.sister_text, 8, False, palette.MUTED))
    whole = [each for each in segments if each.is_computed]
    notes = statements.once(whole, lambda each: [each.status])
    notes += statements.once(segments, lambda each: each.recomputation_notes)
    lines += [(note, 10, True, "") for note in notes]
    lines += [(alert, 10, True, palette.ALERT) for alert in alerts]
    for text, size, bold, colour in lines:
        word.line(text, size, bold, colour, CENTRED).paragraph_format.space_after = Pt(3)


def _add_years(word: Word, segments: list[SegmentReport]) -> None:
    years = len(segments[0].years)
    for each in segments:
        of = f": {each.marked_segment}" if segments[1:] else ""
        word.heading(f"Parâmetros por ano de referência{of}")
        word.table(tables.history_table(each), [4.5, *[12.5 / years] * years])
        if preview := tables.preview_table(each):
            word.heading(f"Cobertura da prévia{of}")
            word.table(preview, [4.5, 2.5, 2.2, 3.9, 3.9])
    word.heading("Janelas")
    word.table(
        tables.windows_table(*segments), [6, 1.3, 3.7, *[6 / len(segments)] * len(segments)], 8
    )


def _add_caveats(word: Word, segments: list[SegmentReport]) -> None:
    if caveats := statements.caveats(segments):
        word.heading("Ressalvas")
    for caveat in caveats:
        word.numbered(caveat.text, 9)
    for text in statements.justifications(caveats, [str(n + 1) for n in range(len(caveats))]):
        word.line(text, 9)


def render(segments: list[SegmentReport], letterhead: Letterhead | None = None) -> bytes:
    first, both = segments[0], len(segments) > 1
    title = content.title(first.year) if both else first.title
    alerts = statements.once(segments, lambda each: each.alerts)
    word = Word(title, letterhead, alerts)
    _add_title(word, segments, title, alerts)
    word.heading("Resultado")
    word.table(
        tables.result_table(*segments), [6.6, 2.9, 2.9, 4.6] if both else [8.5, 2.3, 6.2], 8.5
    )
    _add_years(word, segments)
    if steps := tables.steps_table(*segments):
        word.heading("Fundamento do método da distribuição")
        word.table(steps, [11, 6], 8)
    word.heading("Fontes")
    word.table(tables.sources_table(*segments), [5.3, 7.5, 1.9, 2.3], 8)
    if entries := tables.entries_table(*segments):
        word.heading("Valores e decisões do analista")
        word.table(entries, [4.4, 1.7, 2.2, *[2.4] * len(segments), 8.7 - 2.4 * len(segments)], 8)
    _add_caveats(word, segments)
    return word.content()
