"""The dispatch's own text, as a draft for a person to finish and sign."""

from datetime import timedelta
from typing import NamedTuple

from warehouse.database import Row
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport
from warehouse.report.letterhead import Letterhead
from warehouse.report.word import CENTRED, JUSTIFIED, Word, blank

AGENCY = "AGÊNCIA NACIONAL DE ENERGIA ELÉTRICA - ANEEL"
OFFICE = "Gestão Tarifária e Regulação Econômica"
PROCESS = blank("48500.nnnnnn/AAAA-nn")
DELEGATION = "Portaria nº 6.828/2023"


class Decision(NamedTuple):
    """What both drafts state."""

    segments: list[SegmentReport]
    period: Row
    seal: str | None  # None for a draft of what is not sealed
    rectifies: str | None  # the reason

    @property
    def year(self) -> int:
        return self.segments[0].year

    @property
    def alerts(self) -> list[str]:
        own = (alert for each in self.segments for alert in each.alerts)
        notes = (each.recomputation_notes[0] for each in self.segments if each.recomputation_notes)
        return [*dict.fromkeys([*own, *notes])]

    @property
    def period_text(self) -> str:
        first = self.period.get("starts") or self.period["valid_from"]
        text = f"de {pt.day_in_full(first)} a {pt.day_in_full(self.period['valid_to'])}"
        return (
            blank(f"{text}: período suposto, a confirmar")
            if self.period["period_is_assumed"]
            else text
        )

    @property
    def effects_text(self) -> str:
        """From when a rectification counts."""
        first, starts = self.period["valid_from"], self.period.get("starts")
        if not self.rectifies:
            return ""
        if not starts or starts == first:
            return f"A retificação tem efeitos retroativos a {pt.day_in_full(first)}."
        return (
            f"A retificação produz efeitos a partir de {pt.day_in_full(starts)}, e as taxas "
            f"retificadas permanecem em vigor até {pt.day_in_full(starts - timedelta(days=1))}."
        )

    @property
    def seal_text(self) -> str:
        return self.seal or blank("código SHA-256, conhecido quando o cálculo for selado")

    @property
    def submodules(self) -> str:
        numbers = ["2.4", "9.1", "12.3"] if self.segments[1:] else ["9.1", "12.3"]
        return f"Submódulos {pt.joined(numbers)} dos Procedimentos de Regulação Tarifária - PRORET"


def segment_in_full(report: SegmentReport) -> str:
    if report.method.base:
        return "o segmento de distribuição"
    return "os segmentos de transmissão e de geração em regime de cotas"


def rates_text(report: SegmentReport) -> str:
    after, before = (pt.figure(n, report.rate[n]) for n in ("wacc_after_tax", "wacc_before_tax"))
    return f"{after} ao ano depois de impostos e {before} ao ano antes de impostos"


def _what_is_decided(decision: Decision) -> str:
    rates = [
        f"({numeral}) {rates_text(each)}, para {segment_in_full(each)}"
        for numeral, each in zip(("i", "ii"), decision.segments, strict=False)
    ]
    verb = "Fixar"
    if decision.rectifies:
        verb = (
            f"Retificar o Despacho nº {blank('número e data do despacho retificado')}, para fixar"
        )
    return (
        f"{verb} as taxas regulatórias de remuneração do capital do ano de aplicação de "
        f"{decision.year}, em termos reais, com vigência {decision.period_text}, em: "
        f"{'; e '.join(rates)}; conforme o Anexo e a memória de cálculo, identificados pelo código "
        f"SHA-256 {decision.seal_text}. {decision.effects_text}"
    ).rstrip()


def render(decision: Decision, letterhead: Letterhead | None) -> bytes:
    word = Word(f"Despacho da taxa de {decision.year}", letterhead, decision.alerts)
    word.line(AGENCY, bold=True, alignment=CENTRED)
    word.line(f"DESPACHO Nº {blank('número')}, DE {blank('data')}", bold=True, alignment=CENTRED)
    word.line(
        f"{blank('O SUPERINTENDENTE ou A SUPERINTENDENTE')} DE {OFFICE.upper()} DA {AGENCY}, no "
        f"uso das atribuições delegadas pela {DELEGATION}, tendo em vista o disposto nos "
        f"{decision.submodules}, a Nota Técnica nº {blank('número/ano')}-STR/ANEEL e o que consta "
        f"do Processo nº {PROCESS},",
        alignment=JUSTIFIED,
    )
    word.line("DECIDE:", bold=True)
    word.line(_what_is_decided(decision), alignment=JUSTIFIED)
    word.line("")
    word.line(blank("nome de quem assina"), bold=True, alignment=CENTRED)
    return word.content()
