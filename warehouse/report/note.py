"""The technical note that explains the rate, as a draft for a person to finish and sign."""

from string import ascii_lowercase

from warehouse.output import Entry, Table
from warehouse.questions import reasons
from warehouse.questions.reasons import Change
from warehouse.report import despacho, explanation, note_charts, statements, tables
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport
from warehouse.report.despacho import Decision
from warehouse.report.letterhead import Letterhead
from warehouse.report.word import CENTRED, Word, blank

_RATES = ("wacc_after_tax", "wacc_before_tax")
# A component that moves the rate by less than a basis point is left to the chart.
_WORTH_A_SENTENCE = 1e-4


def _letter(n: int) -> str:
    return ascii_lowercase[n % 26] * (n // 26 + 1)


def _add_items(word: Word, texts: list[str]) -> None:
    for n, text in enumerate(texts):
        word.item(f"{_letter(n)}) {text}")


def _rates_table(decision: Decision) -> Table:
    rows: list[list[str | Entry]] = []
    sources: dict[str, None] = {}
    for each in decision.segments:
        official = each.database.official(each.method, decision.year - 1) or {}
        rows.append([each.marked_segment])
        for name in _RATES:
            old, printed = official.get(name), pt.as_printed(each.rate[name])
            moved = pt.basis_points(printed - old, 0) if old else "-"
            new = Entry(pt.figure(name, each.rate[name]), strong=True)
            rows.append([pt.label(name), pt.figure(name, old) or "não consta", new, moved])
        if official:
            sources[pt.citation(official["source"])] = None
    notes = [f"* {each.method_caveat}" for each in decision.segments if each.method_caveat]
    notes += [f"Taxas de {decision.year - 1}: {'; '.join(sources)}."] if sources else []
    notes.append("Um ponto-base (pb) é 0,01 ponto percentual.")
    header = ["Taxa", str(decision.year - 1), str(decision.year), "Variação"]
    return Table(header, rows, range(1, 4), " ".join(notes))


def _newest_year(report: SegmentReport) -> list[str]:
    if report.status == pt.STATUS["computed"]:
        return [f"O ano de referência de {report.years[-1]} foi calculado a partir das séries."]
    return [f"A taxa consta como {report.status}"]


def _add_facts(word: Word, decision: Decision) -> None:
    first = decision.segments[0]
    word.heading("II - DOS FATOS")
    word.numbered(
        f"Os {decision.submodules} determinam que a taxa seja atualizada a cada ano. A remuneração "
        f"do capital próprio é a média dos anos de referência de {first.years[0]} a "
        f"{first.years[-1]}. A do capital de terceiros e a estrutura de capital são as de "
        f"{first.years[-1]}. {first.sister_text}"
    )
    word.numbered(
        f"{first.settled_note} {' '.join(statements.once(decision.segments, _newest_year))}"
    )
    if decision.rectifies:
        reason = pt.sentence(decision.rectifies)
        word.numbered(f"Este cálculo retifica o anterior, pelo seguinte motivo: {reason}")
        word.numbered(_rectified(decision))


def _rectified(decision: Decision) -> str:
    query = (
        "FROM publications WHERE method = ? AND application_year = ? AND withdrawn IS NULL "
        "AND seal IS DISTINCT FROM ? ORDER BY revision DESC"
    )
    parts = [
        f"de {pt.figure(_RATES[0], old[_RATES[0]], 4)} para "
        f"{pt.figure(_RATES[0], each.rate['rate'], 4)}, para {despacho.segment_in_full(each)}"
        for each in decision.segments
        if (old := each.database.row(query, each.method.name, each.year, decision.seal or ""))
    ]
    return f"Com a retificação, a taxa real depois de impostos passa {'; e '.join(parts)}."


def _add_change(word: Word, report: SegmentReport, change: Change) -> None:
    start = (
        "da taxa em vigor" if change.is_official else "da taxa que resulta dos valores consolidados"
    )
    word.numbered(
        f"Para {despacho.segment_in_full(report)}, a variação em relação a {report.year - 1} é de "
        f"{pt.basis_points(report.rate['rate'] - change.start)}, antes do arredondamento, a partir "
        f"{start}, de {pt.figure(_RATES[0], change.start)}. Ela se explica assim:"
    )
    worth_telling = sum(abs(each.effect) >= _WORTH_A_SENTENCE for each in change.reasons)
    large = change.reasons[: max(1, worth_telling)]
    small = sum(each.effect for each in change.reasons if each not in large)
    texts = [*map(explanation.sentence, large)]
    rest = [f"Demais componentes: {pt.basis_points(small)}."] if change.reasons != large else []
    if change.is_official:
        rest.append(
            f"{explanation.rest_label(change, report.year)}: {pt.basis_points(change.rest)}."
        )
    _add_items(word, [*texts, *filter(None, [" ".join(rest)])])


def _add_analysis(word: Word, decision: Decision) -> None:
    segments = decision.segments
    word.heading("III - DA ANÁLISE")
    word.numbered("A tabela a seguir compara as taxas calculadas com as do ano anterior.")
    word.table(_rates_table(decision), [8, 3, 3, 3])
    word.picture(
        note_charts.history(segments), "Taxa real, depois de impostos, por ano de aplicação"
    )
    word.note("Os anos sem ponto são aqueles cuja taxa oficial não consta das fontes.")
    changes = {}
    for each in segments:
        if change := reasons.since_last_year(each.database, each.method, each.year):
            changes[each.segment] = change
            _add_change(word, each, change)
    if any(change.reasons for change in changes.values()):
        caption = f"Efeito de cada componente na variação desde {decision.year - 1}, em pontos-base"
        word.picture(note_charts.changes(changes), caption)
    if entries := tables.entries_table(*segments):
        word.numbered(
            "O cálculo incorpora as decisões a seguir, cada uma com seu motivo e seu efeito."
        )
        word.table(entries, [4.4, 1.7, 2.2, *[2.4] * len(segments), 8.7 - 2.4 * len(segments)], 8)
    if caveats := statements.caveats(segments):
        word.numbered("O resultado tem as seguintes ressalvas:")
        _add_items(word, [caveat.text for caveat in caveats])
        for text in statements.justifications(
            caveats, [f"({_letter(n)})" for n in range(len(caveats))]
        ):
            word.numbered(text)


def _add_ending(word: Word, decision: Decision) -> None:
    word.heading("IV - DO FUNDAMENTO LEGAL")
    word.numbered(
        f"Esta Nota Técnica fundamenta-se nos {decision.submodules}, na {despacho.DELEGATION} e em "
        f"{blank('demais dispositivos legais')}."
    )
    word.heading("V - DA CONCLUSÃO")
    rates = (
        f"{despacho.rates_text(e)}, para {despacho.segment_in_full(e)}" for e in decision.segments
    )
    word.numbered(
        f"As taxas reais do ano de aplicação de {decision.year} são de {'; e de '.join(rates)}."
    )
    word.heading("VI - DA RECOMENDAÇÃO")
    word.numbered(
        f"Recomenda-se a emissão de despacho que fixe essas taxas, com vigência "
        f"{decision.period_text}, conforme o Anexo e a memória de cálculo, identificados pelo "
        f"código SHA-256 {decision.seal_text}."
    )
    word.line(blank("nome e cargo de quem elaborou"), alignment=CENTRED)
    word.line("De acordo:").paragraph_format.keep_with_next = True
    word.line(f"{blank('nome')}\nSuperintendente de {despacho.OFFICE}", alignment=CENTRED)


def render(decision: Decision, letterhead: Letterhead | None) -> bytes:
    word = Word(f"Nota Técnica da taxa de {decision.year}", letterhead, decision.alerts)
    subject = f"regulatórias de remuneração do capital do ano de aplicação de {decision.year}"
    word.line(f"NOTA TÉCNICA Nº {blank('número/ano')}-STR/ANEEL", bold=True, alignment=CENTRED)
    word.line(f"Em {blank('data')}.")
    word.line(f"Processo: {despacho.PROCESS}")
    word.line(
        f"Assunto: {'Retificação' if decision.rectifies else 'Atualização'} das taxas {subject}."
    )
    word.heading("I - DO OBJETIVO")
    word.numbered(f"Esta Nota Técnica apresenta as taxas {subject}, e explica a sua variação.")
    _add_facts(word, decision)
    _add_analysis(word, decision)
    _add_ending(word, decision)
    return word.content()
