"""A what-if is a calculation on other inputs. Those that are files go into a copy of the folder."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse import output
from warehouse.build import stamp
from warehouse.build.builder import staged
from warehouse.database import Database, Row, recalculated
from warehouse.output import Answer
from warehouse.questions import availability, whatif
from warehouse.seals import revisions
from warehouse.trials.request import Request

LEAVES_OUT = tr(
    "That is the asset base times the change in the rate before tax (PRORET 9.1, §146). It leaves "
    "out the levelling over the tariff period and the base's depreciation, and it takes "
    "distribution's formula to be transmission's."
)


def sealed_rate(folder: DataFolder, database: Database, method: Method, year: int) -> Row | None:
    if not (database.official(method, year) or {}).get("seal"):
        return None
    revision = revisions.in_force(revisions.every(folder)).get((method.name, year))
    manifest = revision and revision.manifest
    return dict(revisions.segments(manifest)[method.name]["result"]) if manifest else None


def _require_included(changed: Database, request: Request) -> None:
    query = (
        "SELECT included, reason FROM (SELECT method, reference_year, code, included, reason "
        "FROM debenture_sample UNION ALL SELECT method, reference_year, ticker, included, reason "
        "FROM beta_sample) WHERE method = ? AND reference_year = ? AND code = ? ORDER BY included "
        "DESC"
    )
    for code in request.include:
        row = changed.row(query, request.method.name, request.year - 1, code)
        if not row or not row["included"]:
            why = row["reason"] if row else tr("it was not issued in the window")
            raise WaccError(
                tr(
                    "{code} cannot count in {year}'s rate: {why}.",
                    code=code,
                    year=request.year,
                    why=why,
                )
            )


def _in_reais(rows: list[Row], asset_base: float) -> tuple[list[Row], str]:
    base, changed = rows
    effect = asset_base * (changed["wacc_before_tax"] - base["wacc_before_tax"])
    text = tr(
        "On an asset base of R$ {asset_base:,.0f}, the effect is R$ {effect:+,.0f} a year.",
        asset_base=asset_base,
        effect=effect,
    )
    return [base | {"effect_in_reais": 0.0}, changed | {"effect_in_reais": effect}], text


def _answer(folder: DataFolder, base: Database, changed: Database, request: Request) -> Answer:
    method, year, scenario = request.method, request.year, request.scenario
    _require_included(changed, request)
    if request.as_of and not changed.rate(method, year):
        raise WaccError(
            tr(
                "At the end of {as_of}, this folder gave no rate for {year}.",
                as_of=request.as_of,
                year=year,
            )
        )
    knows_the_codes = changed if request.changes_inputs else base
    rate = whatif.rate_under(knows_the_codes, changed, method, year, scenario)
    sealed = sealed_rate(folder, base, method, year)
    answer = whatif.compared(base, changed, rate, scenario, sealed)
    remarks = []
    for other in request.methods:
        old = sealed_rate(folder, base, other, year) or base.rate(other, year)
        if old and (new := changed.rate(other, year)):
            before, after = (output.figure("wacc_after_tax", r["rate"], 4) for r in (old, new))
            moved = output.basis_points(new["rate"] - old["rate"], 2)
            remarks.append(
                tr(
                    "For {segment}, the rate goes from {before} to {after}: {moved}.",
                    segment=other.title_word,
                    before=before,
                    after=after,
                    moved=moved,
                )
            )
    if request.asset_base:
        answer.rows, text = _in_reais(answer.rows, request.asset_base)
        remarks.append(f"{text} {LEAVES_OUT}")
    return _with_remarks(answer, remarks)


def _with_remarks(answer: Answer, remarks: list[str]) -> Answer:
    text = "\n".join(filter(None, (answer.text, output.bullets(remarks))))
    return replace(answer, text=text, caveats=answer.caveats + remarks)


@contextmanager
def calculated(copy: DataFolder, request: Request, scenario: Scenario) -> Iterator[Database]:
    pending.land(copy)
    with staged(copy, request.methods, scenario) as database:
        yield database


def whatif_answer(folder: DataFolder, database: Database, request: Request) -> Answer:
    request.check()
    availability.require_rate(database, request.method, request.year)
    if not request.changes_inputs:
        with recalculated(database, request.methods, request.scenario) as changed:
            return _answer(folder, database, changed, request)
    from ingest.upkeep import past  # these import pandas, which is slow
    from warehouse.trials import copies, items

    with ExitStack() as stack:
        if not stamp.is_current(folder):  # or the change would include what is not yet built
            untouched = stack.enter_context(copies.copy_of(folder))
            database = stack.enter_context(calculated(untouched, request, Scenario()))
        copy = stack.enter_context(copies.copy_of(folder))
        items.put_into(copy, database, request)
        changed = stack.enter_context(calculated(copy, request, request.scenario))
        answer = _answer(folder, database, changed, request)
    if request.as_of and not past.is_journalled(folder, copies.end_of(request.as_of)):
        remark = tr(
            "That day is before this folder began to record which tables were in force, so they "
            "are worked out from the days on which they were added."
        )
        return _with_remarks(answer, [remark])
    return answer
