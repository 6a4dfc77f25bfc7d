"""What is left to do before a year's dispatch. Every command and flow asks here."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from ingest.errors import WaccError
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import availability, findings, new_firms

_IS_REVIEWED = (
    "FROM snapshots WHERE subject = 'delivery' AND withdrawn IS NULL "
    "AND added_at > ALL (SELECT published_at FROM publications WHERE is_current)"
)


class Left:
    """One dispatch fixes both segments, so what stops either stops it. `accepted` are the codes of
    the findings that the person who seals accepts."""

    def __init__(
        self,
        database: Database,
        year: int,
        methods: Sequence[Method] = (),
        accepted: Collection[str] = (),
    ) -> None:
        self._database, self.year = database, year
        self.methods = methods or catalog.dispatch_methods(year)
        self.short = [each for each in self.methods if not database.is_computed(each, year)]
        self.blocks: list[tuple[Method, Row]] = [
            (method, row)
            for method in self.methods
            for row in database.pending(method, year)
            if row["code"] not in accepted
        ]

    def _gaps(self, method: Method) -> list[str]:
        return availability.gap_messages(self._database, method, self.year) or [
            tr(
                "The data is not complete. `wacc status --year {year}` says what is missing.",
                year=self.year,
            )
        ]

    @cached_property
    def lines(self) -> list[str]:
        gaps = ((method, gap) for method in self.short for gap in self._gaps(method))
        return self._once(gaps) + self.lines_of_blocks

    @property
    def lines_of_blocks(self) -> list[str]:
        return self._once((method, findings.line(row)) for method, row in self.blocks)

    def _once(self, lines: Iterable[tuple[Method, str]]) -> list[str]:
        """Each with its segment's name if it is not true of both."""
        segments: dict[str, dict[str, None]] = {}
        for method, line in lines:
            segments.setdefault(line, {})[method.title_word] = None
        return [
            line
            if len(names) == len(self.methods)
            else tr("For {segment}: {line}", segment=min(names), line=line)
            for line, names in segments.items()
        ]

    @property
    def text(self) -> str:
        if not self.lines:
            return tr("Nothing stops the dispatch.")
        return tr("What stops the dispatch:") + "\n" + output.bullets(self.lines)

    def next_step(self, has_just_run: bool = False) -> str:
        database, year = self._database, self.year
        query = "SELECT method FROM publications WHERE is_current AND application_year = ?"
        if {method.name for method in self.methods} <= set(database.column(query, year)):
            found = (row for method in self.methods for row in database.findings(method, year))
            if any(row["code"] == "differs_from_sealed" for row in found):
                return tr(
                    "{year} is sealed, and today's data gives another rate, which only --rectify "
                    "would put in force. Next: wacc diff {year}@latest today",
                    year=year,
                )
            return tr("{year} is sealed. Next: wacc verify {year}", year=year)
        if not database.column(
            "FROM workbook_edition UNION ALL BY NAME FROM publications WHERE is_current"
        ):
            return tr("Save the workbook of ANEEL's last dispatch. Next: wacc add workbook FILE")
        step = "status" if has_just_run else "run"
        if self.short:
            return tr(
                "There is no computed rate for {year} yet. Next: wacc {step} --year {year}",
                year=year,
                step=step,
            )
        if to_fetch := new_firms.waiting(database).text:
            return tr(
                "{to_fetch} Next: wacc {step} --year {year}",
                to_fetch=to_fetch,
                step=step,
                year=year,
            )
        if self.blocks or not database.column(_IS_REVIEWED):
            return tr("Next: wacc worksheet {year}", year=year)
        return tr("Nothing blocks {year}. Next: wacc dispatch {year} --draft", year=year)

    def require_nothing(self) -> None:
        for method in self.short:
            availability.require_computed(self._database, method, self.year)
        if self.blocks:
            flags = (tr('--accept {code}="REASON"', code=row["code"]) for _, row in self.blocks)
            raise WaccError(
                tr(
                    "{year} has blocking findings, so its rate may be wrong:\n{findings}\nCorrect "
                    "each cause, or justify it in `wacc worksheet {year}`, or seal with {flags}. "
                    "A reason goes into the seal and the annex.",
                    year=self.year,
                    findings=output.bullets(self.lines),
                    flags=" ".join(dict.fromkeys(flags)),
                )
            )
