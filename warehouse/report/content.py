"""What the annex, the workbook and the page all say, read from the warehouse once."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from ingest.store.analyst_tables import IN_PORTUGUESE
from ingest.store.folder import INPUTS
from transforms import rules
from transforms.catalog import RATES, Method
from transforms.finding_texts import has_later_effect, is_nil
from transforms.formatting import PORTUGUESE
from warehouse.database import Database, Row
from warehouse.questions import availability
from warehouse.questions.findings import CONSTANT
from warehouse.report import terms as pt

_ADOPTED = "Adotado neste cálculo"
# No document at hand gives these for distribution. They follow from figures that one does give.
_DERIVED = ("beta", "debt_share", "activity_premium", "debenture_yield")
_VERSION = re.compile(r" v\d\.\d C")
_PENDING = (
    "ATENÇÃO: {count:uma ressalva impeditiva|# ressalvas impeditivas}, a sanar ou aceitar antes de "
    "publicar."
)


def source_name(file: Row) -> str:
    if file["source"] == INPUTS:
        return f"tabela da área técnica ({IN_PORTUGUESE.get(file['subject'], 'decisões')})"
    return pt.SOURCES.get(file["source"], str(file["source"]))


def title(year: int, *segment: str) -> str:
    parts = ("Taxa Regulatória de Remuneração do Capital", *segment, f"ano de aplicação {year}")
    return " - ".join(parts)


def with_effect(statement: str, by_segment: list[tuple[str, Row]]) -> str:
    """A finding's statement, and then its effect on each segment that has the finding."""
    weighed = [(segment, row) for segment, row in by_segment if row["effect"] is not None]
    if not weighed:
        return statement

    def on_each(column: str) -> str:
        return " e de ".join(
            PORTUGUESE.effect(row[column]) + (f" em {segment.lower()}" if by_segment[1:] else "")
            for segment, row in weighed
        )

    if all(is_nil(row["effect"], row["effect_this_year"]) for _, row in weighed):
        return f"{statement} O efeito na taxa é inferior a 0,01 pb."
    is_felt_now = not all(is_nil(row["effect_this_year"]) for _, row in weighed)
    now = f"é de {on_each('effect_this_year')}" if is_felt_now else "deste ano é inferior a 0,01 pb"
    text = f"{statement} O efeito na taxa {now}."
    if any(has_later_effect(row["effect"], row["effect_this_year"]) for _, row in weighed):
        text += f" Nos anos seguintes, estima-se que seja de {on_each('effect')}."
    return text


class Applied(NamedTuple):
    """A rule as a reference year had it."""

    value: str | float
    basis: str
    is_revision: bool  # true where it is not what the text says


class Sealing(NamedTuple):
    """Of a report that is being sealed."""

    revision: int
    rectifies: str | None
    accepted: Mapping[str, str]  # the reason for each blocking finding
    fixes_the_rate: bool = True  # false if it only recomputes a year that ANEEL had decided
    replaces_a_seal: bool = True  # false where every earlier revision was withdrawn
    period: Row | None = None  # as in the table publications


def _revision(sealing: Sealing | None) -> str:
    if not sealing:
        return "Minuta, não selada."
    if not sealing.rectifies:
        return "Versão original."
    reason = pt.sentence(sealing.rectifies)
    if sealing.replaces_a_seal:
        return f"Revisão {sealing.revision}. Retifica a revisão anterior: {reason}"
    return f"Motivo desta versão: {reason}"


class SegmentReport:
    """One segment in one application year. A dispatch has two."""

    def __init__(
        self, database: Database, method: Method, year: int, sealing: Sealing | None = None
    ) -> None:
        self.database, self.method, self.year = database, method, year
        self.rate = availability.require_rate(database, method, year)
        self.years = database.reference_years(method, year)
        self.components = database.components(method, year)
        self.parameters = database.yearly_figures(method, year)
        self.published = database.published(method, year)
        self.findings = database.findings(method, year)
        self.blocking = [finding for finding in self.findings if finding["blocking"]]
        self.hand_entries = database.hand_entries(method, year)
        self.files = database.files_used(method, year)
        self.segment = pt.segment(method)
        self.title = title(year, self.segment) if method.base else title(year)
        # A report that is being sealed is itself the rate in force, unless ANEEL had decided it.
        self.official = (
            None if sealing and sealing.fixes_the_rate else database.official(method, year)
        )
        self.is_computed = self.rate["status"] == "computed"
        self.is_sound = self.is_computed and not self.blocking
        self.is_sealed = sealing is not None
        self.status = pt.status(self.rate["status"], database.set_by_hand(method, year))
        self._accepted = sealing.accepted if sealing else {}
        self._samples: dict[str, list[Row]] = {}
        self.period = sealing and sealing.period
        self.revision = _revision(sealing)
        self.edition = f"{self.document}. {self.revision}"
        last_year = database.official(method, year - 1) or {}
        # ANEEL does not cite its own rate from a third party.
        self.previous = {} if last_year.get("is_second_hand") else last_year
        query = "SELECT step, paragraph FROM method_steps WHERE method = ?"
        self.confirmed = {
            row["step"]: row["paragraph"] for row in database.rows(query, method.name)
        }

    def _applied(self, name: str, year: int) -> Applied:
        rule, dated = rules.rules()[name], self.database.rule(self.method, name, year)
        stated = rules.setting_of(dated)
        used = self.parameters.get((year, name), {}) if rule.is_figure else {}
        value = used.get("value", stated)
        if used.get("origin") == "override" or used.get("reason"):
            reason = used["reason"] or pt.citation(used["citation"])
            return Applied(value, reason, value != stated and not rule.basis)
        if value != stated:
            return Applied(value, _ADOPTED, not rule.basis)
        if dated["first_application_year"]:
            return Applied(value, dated["citation"], True)
        return Applied(value, rule.basis or pt.citation(dated.get("citation", _ADOPTED)), False)

    @cached_property
    def revised_by(self) -> list[str]:
        """What each rule that is no longer the text's rests on."""
        applied = (self._applied(name, self.years[-1]) for name in rules.rules())
        return [*dict.fromkeys(each.basis for each in applied if each.is_revision)]

    def _as_in_force(self, citation: str) -> str:
        """Once a rule has been revised, the version that we know is no longer the one in force."""
        return _VERSION.sub("", citation) if self.revised_by else citation

    @property
    def document(self) -> str:
        return self._as_in_force(self.method.document)

    def applied(self, name: str, year: int | None = None) -> Applied:
        """By default in the newest reference year."""
        found = self._applied(name, year or self.years[-1])
        return found if found.is_revision else found._replace(basis=self._as_in_force(found.basis))

    @property
    def method_caveat(self) -> str:
        """For a draft with steps that nobody has confirmed. The note has a blank for each."""
        is_open = self.rate["caveat"] and not self.is_sealed
        return str(self.method.definition["caveat_pt"]) if is_open else ""

    @property
    def statuses(self) -> list[str]:
        if not self.is_computed:
            return [self.status]
        text = f"O ano de referência de {self.years[-1]} foi calculado com os dados de origem"
        labels = [
            pt.label(each).lower() for each in self.database.set_by_hand(self.method, self.year)
        ]
        return [
            f"{text}, exceto no que foi fixado por decisão: {pt.joined(labels)}."
            if labels
            else f"{text}."
        ]

    @property
    def restated_years(self) -> list[int]:
        """The settled ones that a revision of this year has calculated again."""
        dated = self.database.dated_rules(self.method)
        restates = any(r["restates"] and r["first_application_year"] == self.year for r in dated)
        return [*self.years[:-1]] if restates else []

    def paragraph(self, figure: str) -> str:
        """The paragraph that a confirmation gives, or else the method's own."""
        steps = self.method.steps.items()
        given = (self.confirmed[name] for name, step in steps if figure in step.get("figures", ()))
        return next(filter(None, given), pt.paragraph(self.method, figure))

    @property
    def recomputation_notes(self) -> list[str]:
        """For a year that has been decided: that this is not the decision, and what was decided."""
        if not self.official and not self.method.was_decided(self.year):
            return []
        recomputed = "Este documento é um recálculo com os dados atuais, e não fixa a taxa."
        if not self.official:
            return [recomputed, f"A taxa oficial de {self.year} não consta das fontes."]
        after, before = (pt.figure(n, self.official[n]) for n in RATES)
        also = f" e {before} antes" if before else ""
        source = pt.citation(self.official["source"])
        return [recomputed, f"Taxa em vigor: {after} depois de impostos{also}. Fonte: {source}."]

    def justification(self, finding: Row) -> str | None:
        reason: str | None = self._accepted.get(finding["code"]) or finding["accepted"]
        return reason if finding["blocking"] else None

    @property
    def alerts(self) -> list[str]:
        """What heads every page and sheet."""
        pending = sum(not self.justification(finding) for finding in self.blocking)
        blocked = PORTUGUESE.format(_PENDING, count=pending) if pending else ""
        draft = "" if self.is_sealed else "MINUTA: o cálculo não está selado."
        return [*filter(None, (draft, "" if self.is_computed else self.status, blocked))]

    def with_reason(self, finding: Row, text: str) -> str:
        why = self.justification(finding)
        return f"{text} Ressalva aceita, com a seguinte justificativa: {why}" if why else text

    @property
    def stated_findings(self) -> list[Row]:
        """Those that bear on the rate."""
        return [finding for finding in self.findings if finding["statement_pt"]]

    @property
    def finding_texts(self) -> list[tuple[str, str, str | None]]:
        """Each finding's kind, text and rows. A sealed file gives no advice, and no mere note."""
        if self.is_sealed:
            said = [
                (finding, with_effect(finding["statement_pt"], [(self.segment, finding)]))
                for finding in self.stated_findings
            ]
        else:
            said = [(row, row["message_pt"]) for row in self.findings if row["code"] != CONSTANT]
        return [
            (
                ("Aceita" if self.is_sealed else "Impeditiva")
                if finding["blocking"]
                else pt.SEVERITY[finding["severity"]],
                self.with_reason(finding, text),
                finding["listing_pt"],
            )
            for finding, text in said
        ]

    def is_blocked(self, row: Row) -> bool:
        """Whether a blocking finding is about this figure. A settled one is beyond today's data."""
        named = {finding["parameter"] for finding in self.blocking}
        follows = {
            "beta": "unlevered_beta",
            "debt_share": "depreciation_rate",
            "activity_premium": "debenture_yield",
        }
        name = row["parameter"]
        return row["origin"] != "settled" and not named.isdisjoint((name, follows.get(name, name)))

    def is_shaded(self, row: Row) -> bool:
        return pt.is_flagged(row) or self.is_blocked(row)

    def is_derived(self, row: Row) -> bool:
        is_from_documents = row.get("settled_by") in ("workbook", "published")
        is_distributions = bool(self.method.base) and row["parameter"] in _DERIVED
        return is_distributions and is_from_documents and not row["sealed_in"]

    def origin(self, row: Row) -> str:
        """Of a reference year's figure, or of a component."""
        years = (
            self.parameters.get((y, row["parameter"]), {}) for y in row.get("settled_years") or ()
        )
        text = pt.origin(row)
        if self.is_derived(row):
            text = "derivado"
        elif any(each and self.is_derived(each) for each in years):
            text = text.replace("consolidado", "derivado")
        return text + ("; sob ressalva" if self.is_blocked(row) else "")

    def source_of(self, row: Row) -> str:
        """What settled a figure, or why it was set."""
        if row["sealed_in"] and row["origin"] == "settled":
            return f"cálculo da taxa de {row['sealed_in']}"
        is_published = row["settled_by"] == "published"
        return "valores publicados pela ANEEL" if is_published else pt.citation(row["citation"])

    @property
    def settled_notes(self) -> list[str]:
        by_document: dict[str, set[int]] = {}
        derived = set()
        for (year, _), row in sorted(self.parameters.items()):
            if self.is_derived(row):
                derived.add(year)
            elif row["origin"] == "settled":
                by_document.setdefault(self.source_of(row), set()).add(year)
        parts = [f"{pt.joined(sorted(years))} ({source})" for source, years in by_document.items()]
        settled = f"Anos de referência consolidados, que não são reabertos: {'; '.join(parts)}."
        solved = (
            f"Em {pt.joined(sorted(derived))}, o beta alavancado, a estrutura de capital, a "
            "rentabilidade das debêntures e o prêmio da atividade foram derivados, neste cálculo, "
            "dos parâmetros consolidados e da lista de debêntures da ANEEL."
        )
        restated = (
            "Por força da revisão da norma, os anos de referência de "
            f"{pt.joined(self.restated_years)} foram recalculados com os dados atuais, em todos "
            "os parâmetros, e não só nos que ela altera."
        )
        notes = ((settled, parts), (solved, derived), (restated, self.restated_years))
        return [text for text, applies in notes if applies]

    @cached_property
    def firms(self) -> list[Row]:
        """Those examined for the newest year's beta."""
        return [r for r in self.sample("beta_sample") if r["reference_year"] == self.years[-1]]

    @cached_property
    def uses_of_files(self) -> list[Row]:
        return self.sample("parameter_snapshots")

    @property
    def issues_of_the_year(self) -> list[Row]:
        return [row for row in self.issues() if row["issue_year"] == self.years[-1]]

    def issues(self) -> list[Row]:
        """The debentures examined for the newest year, and for any other that is computed."""
        years = {self.years[-1], *self.years_from_series("debenture_yield")}
        rows = (row for row in self.sample("debenture_sample") if row["reference_year"] in years)
        distinct = {(row["code"], row["sheet_row"]): row for row in rows}.values()
        return sorted(
            distinct, key=lambda r: (r["issue_year"], r["issue_date"] or date.min, r["code"])
        )

    def sample(self, table: str) -> list[Row]:
        if table not in self._samples:
            self._samples[table] = self.database.of_reference_years(table, self.method, self.year)
        return self._samples[table]

    def is_from_series(self, year: int, name: str) -> bool:
        return self.parameters.get((year, name), {}).get("origin") == "computed"

    def setting(self, rule: str, year: int | None = None) -> Any:
        """The rule's word or number in a reference year, which by default is the newest."""
        return rules.setting_of(self.database.rule(self.method, rule, year or self.years[-1]))

    def years_from_series(self, name: str) -> list[int]:
        """Those that are calculated by the newest year's recipe, which the sheets follow."""
        recipe = [
            each.name
            for each in rules.rules().values()
            if each.measure == name and not each.is_figure
        ]
        return [
            year
            for year in self.years
            if self.is_from_series(year, name)
            and all(self.setting(rule, year) == self.setting(rule) for rule in recipe)
        ]

    @cached_property
    def windows(self) -> dict[tuple[int, str], Row]:
        return {(row["reference_year"], row["parameter"]): row for row in self.sample("windows")}

    @property
    def anchor_note(self) -> str:
        notes = (row["message_pt"] for row in self.findings if row["code"] == "anchored_premium")
        return next(notes, "")

    @property
    def published_source(self) -> str:
        sources = {
            pt.citation(row["source"]) for name, row in self.published.items() if name in self.rate
        }
        return "; ".join(sorted(sources))

    def cited_source(self, row: Row) -> str:
        """The regulator's document behind a published or carried figure."""
        sources = self.database.column("SELECT DISTINCT source FROM published ORDER BY 1")
        cited = (pt.citation(source) for source in sources if source in row["citation"])
        return next(cited, "derivado de valores publicados")


Segments = Sequence[SegmentReport]
