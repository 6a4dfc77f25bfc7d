"""Sealing a year as a new revision: one segment, or the whole dispatch."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ingest.errors import UsageError, WaccError
from ingest.store import atomic
from ingest.store.state import Seal
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.changes.update import Update
from warehouse.database import Database, Row
from warehouse.questions import availability
from warehouse.questions.left import Left
from warehouse.report.content import Sealing
from warehouse.report.letterhead import Letterhead
from warehouse.sealing import draft, rectification, verify
from warehouse.sealing.rectification import Rates
from warehouse.seals import revisions
from warehouse.seals.revisions import DISPATCH, Revision


@dataclass(frozen=True)
class Sealed:
    revision: Revision
    is_new: bool
    resting_on_old: list[str] = field(default_factory=list)  # later years' publications
    comparison: str = ""  # its rates beside those of the revision before it


class Wish(NamedTuple):
    """What is to be sealed. With no method it is the dispatch: every segment, or none."""

    method: Method | None
    year: int
    reason: str | None = None  # for a rectification
    accepted: Mapping[str, str] = {}
    starts: date | None = None  # a rectification's first day, if it is not retroactive
    period: tuple[date, date] | None = None  # a rectification's other period for the year

    @property
    def methods(self) -> list[Method]:
        return [self.method] if self.method else catalog.dispatch_methods(self.year)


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


def _comparison(in_force: dict[str, Revision], of_year: list[Revision], rates: Rates) -> str:
    """Against the revision in force, or else against the last one, which was withdrawn."""
    before = {name: each for each in of_year for name in each.methods} | in_force
    old = {name: each.rates.get(name, {}) for name, each in before.items() if name in rates}
    if not old:
        return ""
    label = ", ".join(dict.fromkeys(before[name].name for name in old))
    return rectification.side_by_side(
        of_year[0].year, old, {name: rates[name] for name in old}, (label, tr("New"))
    )


def _period(database: Database, wish: Wish, latest: Revision | None) -> Row:
    query = "FROM segment_periods WHERE segment = ? AND application_year = ?"
    (now,) = database.rows(query, wish.methods[0].segment_name, wish.year)
    first, last = wish.period or (now["valid_from"], now["valid_to"])
    if (wish.starts or wish.period) and not (wish.reason and latest):
        raise UsageError(tr("--from and --period are for --rectify, of a seal that is in force"))
    if first.year != wish.year or not first < last <= date(wish.year + 1, 12, 31):
        raise UsageError(
            tr(
                "{first} to {last} cannot be the period of {year}: a rate starts in its "
                "application year, and ends no later than the next",
                first=first,
                last=last,
                year=wish.year,
            )
        )
    if wish.starts and not first <= wish.starts <= last:
        raise UsageError(
            tr(
                "--from {starts} is outside the period, {first} to {last}",
                starts=wish.starts,
                first=first,
                last=last,
            )
        )
    # A repair keeps the day from which the damaged revision counted.
    starts = wish.starts or (latest and latest.faults and (latest.period or {}).get("starts"))
    return {
        "valid_from": str(first),
        "valid_to": str(last),
        "period_is_assumed": now["period_is_assumed"] and not wish.period,
        "starts": str(starts) if starts else None,
    }


def _changes_the_days(wish: Wish, period: Row, latest: Revision) -> bool:
    sealed = latest.period or {}
    is_another = any(
        period[name] != sealed.get(name) for name in ("valid_from", "valid_to", "period_is_assumed")
    )
    first = period["valid_from"]
    old, new = (sealed.get("starts") or first), period["starts"] or first
    if wish.starts and new > old and latest.number > 1 and not is_another:
        raise WaccError(
            tr(
                "{name} has these rates from {day} on, and a later revision cannot shorten it. "
                "Take it out with `wacc withdraw {name}`, and then rectify with the right day.",
                name=latest.name,
                day=old,
            )
        )
    return bool(wish.reason and new < old) or (bool(wish.period) and is_another)


def _commit(update: Update, revision: Revision) -> None:
    """A seal that does not reach the log does not stay in its place."""
    try:
        update.transaction.do(revision.sealing)
        update.commit("dispatch" if revision.scope == DISPATCH else "publish")
    except BaseException:
        if revision.place not in Transaction(update.folder).state.seals:
            # Renamed first, so that a kill cannot leave part of a seal.
            atomic.remove(revision.path.rename(revision.path.with_name(f".r{atomic.PARTIAL}")))
        raise


def publish(
    update: Update, wish: Wish, progress: Callable[[str], None], letterhead: Letterhead | None
) -> Sealed:
    # What gets sealed must be the figure that a person has looked at.
    if update.took_edits:
        raise WaccError(
            tr(
                "A table or a seal was changed in the data folder itself, and has only now been "
                "taken in. Check the result, and then seal."
            )
        )
    method, year, reason, methods = wish.method, wish.year, wish.reason, wish.methods
    database, every = update.before.of_year(year), revisions.every(update.transaction)
    scope, names = method.name if method else DISPATCH, {each.name for each in methods}
    of_year = [each for each in every if each.year == year and names & {*each.methods}]
    in_force = {name: r for (name, _), r in revisions.in_force(of_year).items() if name in names}
    latest = next(iter(in_force.values()), None)
    rates = {each.name: availability.require_computed(database, each, year) for each in methods}
    period = _period(database, wish, latest)
    changed = [
        _needs_new_revision(database, each, in_force[each.name], rates, reason)
        for each in methods
        if each.name in in_force
    ]
    # Two segments that were sealed apart can still be sealed together, as one dispatch.
    is_same_scope = bool(method) or {each.scope for each in in_force.values()} == {scope}
    if (
        latest
        and is_same_scope
        and not any(changed)
        and not _changes_the_days(wish, period, latest)
    ):
        return Sealed(latest, is_new=False)
    if reason and not of_year:
        raise WaccError(
            tr("{year} has never been published, so there is nothing to rectify.", year=year)
        )
    if method:
        _require_same_shares(database, method, year)
    Left(database, year, methods, wish.accepted).require_nothing()
    # A withdrawn revision keeps its number.
    number = max((each.number for each in of_year), default=0) + 1
    binds = any(r.fixes_the_rate for r in in_force.values()) or not methods[0].was_decided(year)
    edition = Sealing(number, reason, wish.accepted, binds, bool(in_force), period)
    place = f"publications/{scope}/{year}/r{number}"
    with atomic.replacing(update.folder.root / place) as aside:
        progress(tr("Writing the report and copying its inputs..."))
        draft.write(database, scope, methods, year, edition, aside, letterhead)
        progress(tr("Computing the rate again from those copies alone..."))
        verify.verify(aside)
    revision = revisions.at(update.folder, Seal(place))
    _commit(update, revision)
    later = [each.place for each in revisions.resting_on(every, [*in_force.values()])]
    return Sealed(revision, True, later, _comparison(in_force, of_year, rates))
