"""Sealing a year as a new revision: one segment, or the whole dispatch."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.build import stamp
from warehouse.build.builder import build
from warehouse.database import Database, Row, open_warehouse
from warehouse.publication import draft, verify
from warehouse.questions import availability
from warehouse.report.content import Edition
from warehouse.seals import revisions
from warehouse.seals.revisions import DISPATCH, Revision

# Far below any rounding that is shown, and above the noise of another library version.
_SAME_RESULT = 1e-12


@dataclass(frozen=True)
class Sealed:
    path: Path
    is_new: bool
    resting_on_old: list[str] = field(default_factory=list)  # later years' publications


def _differs(latest: Revision, rate: Row, reason: str | None) -> bool:
    if latest.faults or not latest.manifest:
        if reason:
            return True
        raise WaccError(
            f"{latest.path} no longer matches its seal:\n{output.bullets(latest.faults)}\n"
            'Restore it from a backup, or seal a new revision with --rectify "REASON".'
        )
    result = revisions.segments(latest.manifest)[rate["method"]]["result"]
    # Another document that settles the same figures makes no new result.
    sealed = {name: value for name, value in result.items() if isinstance(value, float)}
    changes = verify.differences(sealed, rate, _SAME_RESULT)
    if changes and not reason:
        year = rate["application_year"]
        raise WaccError(
            f"{year} is already published, with a different result:\n{output.bullets(changes)}\n"
            f"`wacc diff {year}@r{latest.number} {year} --method {rate['method']}` shows why. "
            'To seal a new revision, add --rectify "REASON".'
        )
    return bool(changes)


def _shared(method: Method, figures: list[Row]) -> Iterator[tuple[str, float]]:
    """What both segments' rates draw on. Distribution's premium holds transmission's yield."""
    values = {(row["parameter"], row["reference_year"]): row for row in figures}
    newest = max(year for _, year in values)
    for (name, year), row in values.items():
        if name in catalog.shared_figures() and name in method.definition["settles"]:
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
                    f"{other.name} {year} is sealed with other values for what the two segments "
                    f"share:\n{output.bullets(changes)}\nUndo the change, or seal both again with "
                    f'`wacc dispatch {year} --rectify "REASON"`.'
                )


def _require_current(folder: DataFolder, database: Database, every: list[Revision]) -> None:
    # Not rebuilt here: what gets sealed must be the figure that a person has looked at.
    if not stamp.is_current(folder):
        raise WaccError(f"{stamp.STALE} Check the result, then publish.")
    known = set(database.column("SELECT path FROM publications WHERE fault IS NOT NULL"))
    for each in every:
        if bool(each.faults) != (each.place in known):
            raise WaccError(
                f"{each.path} has changed since the warehouse was built "
                f"({next(iter(each.faults), 'it is whole again')}): run `wacc build`."
            )


def publish(
    folder: DataFolder,
    method: Method | None,
    year: int,
    reason: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
    accepted: Mapping[str, str] | None = None,
) -> Sealed:
    """With no method, the dispatch: every segment, or none."""
    scope = method.name if method else DISPATCH
    methods = [method] if method else catalog.dispatch_methods(year)
    with folder.writing(progress):
        every = revisions.every(folder)
        latest = {name: each for each in every if each.year == year for name in each.methods}
        earlier = [latest[each.name] for each in methods if each.name in latest]
        with open_warehouse(folder) as database:
            _require_current(folder, database, every)
            rates = {m.name: availability.require_computed(database, m, year) for m in methods}
            changed = [
                _differs(latest[n], rate, reason) for n, rate in rates.items() if n in latest
            ]
            if earlier and not any(changed) and (method or {e.scope for e in earlier} == {scope}):
                return Sealed(earlier[0].path, is_new=False)
            if reason and not earlier:
                raise WaccError(f"{year} has never been published, so there is nothing to rectify.")
            if method:
                _require_same_shares(database, method, year)
            availability.require_unblocked(database, methods, year, accepted or {})
            number = max((each.number for each in earlier), default=0) + 1
            target = folder.publications / scope / str(year) / f"r{number}"
            with atomic.replacing(target) as aside:
                progress("Writing the report and copying its inputs...")
                edition = Edition(number, reason, accepted or {})
                draft.write(folder, database, scope, methods, year, edition, aside)
                progress("Computing the rate again from those copies alone...")
                verify.verify(aside, parsed_in=folder)
        try:
            pending.land(folder)
            build(folder, progress)
        except WaccError as error:
            raise WaccError(
                f"{target} is sealed, but `wacc build` is still to run: {error}"
            ) from None
    replaced = {each.place for each in earlier}
    later = [each.place for each in every if not replaced.isdisjoint(each.rests_on)]
    return Sealed(target, is_new=True, resting_on_old=later)
