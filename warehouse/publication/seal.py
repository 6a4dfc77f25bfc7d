"""Sealing a year as a new revision: one segment, or the whole dispatch."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store import atomic
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.build import stamp
from warehouse.build.builder import building
from warehouse.database import Database, Row, open_warehouse
from warehouse.publication import draft, rectification, verify
from warehouse.publication.rectification import Rates
from warehouse.questions import availability
from warehouse.report.content import Sealing
from warehouse.report.letterhead import Letterhead
from warehouse.seals import revisions
from warehouse.seals.revisions import DISPATCH, Revision


@dataclass(frozen=True)
class Sealed:
    path: Path
    is_new: bool
    resting_on_old: list[str] = field(default_factory=list)  # later years' publications
    comparison: str = ""  # its rates beside those of the revision before it


def _needs_new_revision(
    database: Database, method: Method, sealed: Revision, rates: Rates, reason: str | None
) -> bool:
    if sealed.faults or not sealed.manifest:
        if not reason:
            raise WaccError(
                tr(
                    "{path} no longer matches its seal:\n{faults}\nRestore it from a backup, or "
                    'seal a new revision with --rectify "REASON".',
                    path=sealed.path,
                    faults=output.bullets(sealed.faults),
                )
            )
        rectification.require_mere_repair(sealed, rates)
        return True
    changes = rectification.changes(database, method, sealed, rates[method.name])
    if changes and not reason:
        raise WaccError(
            tr(
                "{year} is already published, with a different result:\n{changes}\n`wacc diff "
                "{name} {year} --method {method}` shows why. To seal a new revision, add "
                '--rectify "REASON".',
                year=sealed.year,
                changes=output.bullets(changes),
                name=sealed.name,
                method=method.name,
            )
        )
    return bool(changes) or bool(reason and rectification.has_new_confirmations(database, sealed))


def _shared(method: Method, figures: list[Row]) -> Iterator[tuple[str, float]]:
    """What both segments' rates draw on. Distribution's premium holds transmission's yield."""
    values = {(row["parameter"], row["reference_year"]): row for row in figures}
    newest = max(year for _, year in values)
    for (name, year), row in values.items():
        is_used = year == newest or name in method.definition["settles"]
        if name in catalog.shared_figures() and is_used:
            yield f"{name}@{year}", row["value"]
    own, premium = (values.get((n, newest)) for n in ("debenture_yield", "activity_premium"))
    if own and not (premium and premium["origin"] == "override"):
        yield "transmission's debenture_yield", own["value"] - (premium["value"] if premium else 0)


def _require_same_shares(database: Database, method: Method, year: int) -> None:
    ours = dict(_shared(method, [*database.yearly_figures(method, year).values()]))
    for other in catalog.dispatch_methods(year):
        query = "FROM sealed_figures WHERE method = ? AND application_year = ?"
        if other != method and (rows := database.rows(query, other.name, year)):
            sealed = {name: value for name, value in _shared(other, rows) if name in ours}
            if changes := verify.differences(sealed, ours, 1e-9):
                raise WaccError(
                    tr(
                        "{name} {year} is sealed with other values for what the two segments "
                        "share:\n{changes}\nUndo the change, or seal both again with `wacc "
                        'dispatch {year} --rectify "REASON"`.',
                        name=other.title_word,
                        year=year,
                        changes=output.bullets(changes),
                    )
                )


def _require_current(folder: DataFolder, database: Database, every: list[Revision]) -> None:
    # Not rebuilt here: what gets sealed must be the figure that a person has looked at.
    if not stamp.is_current(folder):
        raise WaccError(tr("{stale} Check the result, then publish.", stale=stamp.STALE))
    known = {row["path"]: row["damage"] for row in database.rows("FROM publications")}
    for each in every:
        if each.damage != known.get(each.place):
            raise WaccError(
                tr(
                    "{path} has changed since the warehouse was built ({faults}): run `wacc "
                    "build`.",
                    path=each.path,
                    faults=next(iter(each.faults), tr("it is whole again")),
                )
            )


def _comparison(in_force: dict[str, Revision], of_year: list[Revision], rates: Rates) -> str:
    """Against the revision in force, or else against the last one, which was withdrawn."""
    before = {name: each for each in of_year for name in each.methods} | in_force
    old = {name: each.rates.get(name, {}) for name, each in before.items() if name in rates}
    if not old:
        return ""
    label = ", ".join(dict.fromkeys(before[name].name for name in old))
    return rectification.side_by_side(old, {name: rates[name] for name in old}, (label, tr("New")))


@contextmanager
def _saying(what: str) -> Iterator[None]:
    try:
        yield
    except WaccError as error:
        raise WaccError(tr("{what} {error}", what=what, error=error)) from None


def publish(
    folder: DataFolder,
    method: Method | None,
    year: int,
    reason: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
    accepted: Mapping[str, str] | None = None,
    letterhead: Letterhead | None = None,
) -> Sealed:
    """With no method, the dispatch: every segment, or none."""
    scope = method.name if method else DISPATCH
    methods = [method] if method else catalog.dispatch_methods(year)
    names = {each.name for each in methods}
    with folder.writing(progress), ExitStack() as new_warehouse:
        every = revisions.every(folder)
        of_year = [each for each in every if each.year == year and names & {*each.methods}]
        standing = revisions.in_force(of_year)
        in_force = {name: each for (name, _), each in standing.items() if name in names}
        with open_warehouse(folder) as database:
            _require_current(folder, database, every)
            rates = {m.name: availability.require_computed(database, m, year) for m in methods}
            changed = [
                _needs_new_revision(database, each, in_force[each.name], rates, reason)
                for each in methods
                if each.name in in_force
            ]
            # Two segments that were sealed apart can still be sealed together, as one dispatch.
            is_same_scope = bool(method) or {each.scope for each in in_force.values()} == {scope}
            if in_force and is_same_scope and not any(changed):
                return Sealed(next(iter(in_force.values())).path, is_new=False)
            if reason and not of_year:
                raise WaccError(
                    tr(
                        "{year} has never been published, so there is nothing to rectify.",
                        year=year,
                    )
                )
            if method:
                _require_same_shares(database, method, year)
            availability.require_unblocked(database, methods, year, accepted or {})
            # A withdrawn revision keeps its number.
            number = max((each.number for each in of_year), default=0) + 1
            replaces_a_dispatch = any(each.fixes_the_rate for each in in_force.values())
            fixes_the_rate = replaces_a_dispatch or not methods[0].was_decided(year)
            edition = Sealing(number, reason, accepted or {}, fixes_the_rate, bool(in_force))
            target = folder.publications / scope / str(year) / f"r{number}"
            with atomic.replacing(target) as aside:
                progress(tr("Writing the report and copying its inputs..."))
                draft.write(folder, database, scope, methods, year, edition, aside, letterhead)
                progress(tr("Computing the rate again from those copies alone..."))
                verify.verify(aside, parsed_in=folder)
                place = target.relative_to(folder.root).as_posix()
                new = Revision(aside, place, scope, year, number, None)
                with _saying(
                    tr("Nothing was sealed, since no warehouse can be built with this seal.")
                ):
                    pending.land(folder)
                    new_warehouse.enter_context(building(folder, progress, new))
        revisions.register(folder, revisions.every(folder))
        with _saying(tr("{target} is sealed, but `wacc build` is still to run:", target=target)):
            new_warehouse.close()
    later = [each.place for each in revisions.resting_on(every, [*in_force.values()])]
    return Sealed(target, True, later, _comparison(in_force, of_year, rates))
