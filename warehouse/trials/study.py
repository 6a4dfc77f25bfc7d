"""A study: what each proposal gives in each year of a range, beside the rule in force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import groupby
from pathlib import Path

from ingest.errors import UsageError
from ingest.store.folder import DataFolder
from ingest.translation import joined, tr
from transforms import catalog, rules
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.build import todays
from warehouse.changes import current
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import comparison, standing
from warehouse.questions.comparison import Moved
from warehouse.questions.outlook import MOST_YEARS
from warehouse.trials import items, proposal
from warehouse.trials.proposal import Proposal
from warehouse.trials.request import Request

OUTLOOK = "outlook"
_AFTER, _BEFORE = RATES
_MOST_PROPOSALS = 12


class Study:
    """A year that lacks data has a row with nothing but its `reason`."""

    def __init__(
        self,
        folder: DataFolder,
        today: Database,
        request: Request,
        years: Sequence[int],
        files: Sequence[Path],
        methods: Sequence[Method],
    ) -> None:
        request.check_for_study()
        self.today, self.years, self.methods, self.asset_base = (
            today,
            years,
            methods,
            request.asset_base,
        )
        self.proposals = [*map(proposal.read, files), *proposal.of_options(request)]
        names = [each.name for each in self.proposals]
        if not 0 < len(names) <= _MOST_PROPOSALS:
            raise UsageError(
                tr(
                    "a range of years takes from 1 to {most} proposals, each as --proposal FILE",
                    most=_MOST_PROPOSALS,
                )
            )
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise UsageError(tr("two proposals are called {name}. Rename one file", name=twice))
        _ = today.inputs  # without the data folder, this says so
        self._now = current.transaction_of(folder, today).trial()
        whole = (
            "SELECT method, max(application_year) AS year FROM rates WHERE status <> "
            "'provisional' GROUP BY 1"
        )
        self._last_whole = {row["method"]: row["year"] for row in today.rows(whole)}
        self._bases: dict[int | None, comparison.Rates] = {}

    def _rates(self, revisions: Sequence[Row], first_year: int | None) -> comparison.Rates:
        """Nothing is settled that came after the first year, since it came under the old rule."""
        transaction = self._now.trial()
        if revisions:
            items.revise(revisions, transaction, ends_later=True)
            items.drop_overrides(revisions, transaction)
        inputs = todays.inputs(transaction)
        ahead = self.years[-1] - min(
            self._last_whole.get(each.name, catalog.LAST_YEAR) for each in self.methods
        )
        scenario = replace(
            inputs.scenario,
            settled_until=first_year - 2 if first_year else 0,
            outlook_years=min(max(ahead, 1), MOST_YEARS),
        )
        database = self.today.calculate(replace(inputs, scenario=scenario))
        rows = comparison.keyed(database.rows("FROM rates WHERE status <> 'provisional'"))
        for row in database.rows("FROM outlook") if ahead > 0 else ():
            if row["application_year"] - row["years_ahead"] == self._last_whole.get(row["method"]):
                rows[row["application_year"], row["method"]] = _as_rate(row)
        return {
            (year, method.name): rows.get((year, method.name))
            or {"reason": self._why_not(database, method, year)}
            for method in self.methods
            for year in self.years
        }

    def _why_not(self, database: Database, method: Method, year: int) -> str:
        last = self._last_whole.get(method.name, 0)
        if year < method.first_application_year:
            return tr(
                "{document} applies from {first} on.",
                document=method.document,
                first=method.first_application_year,
            )
        if last and year > last + MOST_YEARS:
            return tr("The outlook reaches {most} years past {last}.", most=MOST_YEARS, last=last)
        gaps = database.ask("lacking_data", method=method.name, year=year, last=last or year)
        return (
            joined("; ", map(_gap, gaps)) + "."
            if gaps
            else tr("The data gives no rate for this year.")
        )

    def priced(self, tried: Proposal, first_year: int | None) -> list[Moved]:
        """Against the rule in force, recomputed from that year in the same way."""
        if first_year not in self._bases:
            self._bases[first_year] = self._rates([], first_year)
        base, own = self._bases[first_year], self._rates(tried.as_rules, first_year)
        return [
            Moved(year, method, base[year, method.name], own[year, method.name])
            for method in self.methods
            for year in self.years
        ]

    @cached_property
    def results(self) -> dict[str, list[Moved]]:
        return {each.name: self.priced(each, each.first_year) for each in self.proposals}

    def years_that_are(self, status: str) -> set[int]:
        every = (moved for own in self.results.values() for moved in own)
        return {moved.year for moved in every if status in moved.statuses}

    @cached_property
    def in_force(self) -> list[Row]:
        """Today's rules, as the year after the last whole rate has them."""
        year = max(self._last_whole.values())
        ahead = self.today.under(through_year=year)
        return ahead.rows("FROM rules_in_force WHERE reference_year = ? ORDER BY method DESC", year)

    @cached_property
    def set_by_hand(self) -> list[str]:
        """The figures that a proposal measures otherwise, and that an override replaces."""
        measured = {
            rules.rules()[row["rule"]].measure for each in self.proposals for row in each.provisions
        }
        measured |= {"issuance_cost"} if "debenture_yield" in measured else set()
        measured |= {"beta"} if "unlevered_beta" in measured else set()
        return sorted({*self.today.column("SELECT parameter FROM overrides")} & measured)

    def rectifies(self, tried: Proposal) -> bool:
        """Whether it starts in a year whose rate is fixed."""
        return any(self.today.official(each, tried.first_year or 0) for each in self.methods)

    def displaced(self, tried: Proposal) -> list[str]:
        """The constants whose overrides it takes out, as adopting it would have to."""
        overrides = items.displaced_overrides(tried.as_rules, self._now)
        return sorted({row["parameter"] for row in overrides})

    @cached_property
    def doubts(self) -> list[str]:
        """The codes of the blocking findings of today's rates in those years."""
        found = (self.today.pending(method, year) for method in self.methods for year in self.years)
        return sorted({row["code"] for rows in found for row in rows})


_LACKING = {
    "no_incentivised": tr("no register with the incentivised debentures that have ended"),
    "no_list": tr("no list of debentures from ANEEL's workbook"),
    "no_costs": tr("no issue with a known cost in the window"),
    "no_curve": tr("no curve for a DI debenture"),
    "no_firms": tr("too few firms with data"),
    "few_firms": tr("too few firms with data"),
}


def _gap(gap: Row) -> str:
    """A long one is told by its end alone, so that the years which lack it share one reason."""
    first, last = gap["gap_start"], gap["gap_end"]
    facts = {"series": gap["series"], "first": first, "last": last}
    what = _LACKING.get(gap["kind"]) or (
        tr("{series} has no data up to {last}", **facts)
        if first == date(first.year, 1, 1) and last >= date(first.year, 12, 31)
        else tr("{series} has no data from {first} to {last}", **facts)
    )
    return joined(": ", [catalog.label(gap["parameter"]), what])


def _as_rate(outlook: Row) -> Row:
    """A row of outlook, with the columns of rates that follow from its own."""
    return outlook | {
        "status": OUTLOOK,
        "rate": outlook[_AFTER],
        "business_premium": outlook["beta"] * outlook["market_premium"],
        "cost_of_debt_after_tax": outlook["cost_of_debt"] * (1 - outlook["tax_rate"]),
        "equity_share": 1 - outlook["debt_share"],
    }


def reason(moved: Moved) -> str | None:
    base = moved.before.get("reason")
    why: str | None = moved.after.get("reason") or (
        base and tr("Under the rule in force: {why}", why=base)
    )
    return why


def _rows(study: Study) -> Iterator[Row]:
    columns = study.today.column("DESCRIBE FROM rates")
    for name, results in study.results.items():
        for moved in results:
            year, method, base, own = moved
            row: Row = {"proposal": name, "segment": method.segment_name, "application_year": year}
            row |= {column: own.get(column) for column in columns if column not in row}
            row |= {"method": method.name, "difference": moved.change()}
            row |= {f"base_{rate}": base.get(rate) for rate in RATES}
            if study.asset_base:
                change = moved.change(_BEFORE, as_printed=True)
                row["effect_in_reais"] = None if change is None else change * study.asset_base
            official = standing.fields(standing.SCENARIO, study.today.official(method, year))
            yield row | official | {"reason": reason(moved) and f"{reason(moved)}"}


def _table(study: Study, method: Method) -> output.Table:
    header, rows = [tr("Year"), tr("In force")], []
    for name in study.results:
        header += [tr("Base"), name, tr("Change")]
    for year in study.years:
        cells = [
            str(year),
            output.figure(_AFTER, (study.today.official(method, year) or {}).get(_AFTER)),
        ]
        for results in study.results.values():
            (moved,) = (each for each in results if (each.year, each.method) == (year, method))
            cells += [
                output.figure(_AFTER, side.get(_AFTER)) for side in (moved.before, moved.after)
            ]
            cells.append(output.basis_points(moved.change()))
            if moved.before.get("status") == OUTLOOK:
                cells[0] = f"{year}*"
        rows.append(cells)
    return output.Table(header, rows, range(1, len(header)))


def _caveats(study: Study) -> Iterator[str]:
    for each in study.proposals:
        told = joined(
            "; ", (rules.told(row["rule"], rules.value_of(row)) for row in each.provisions)
        )
        if each.first_year:
            yield tr(
                "{name} ({rules}) starts in {year}. Its base is the rule in force, with the years "
                "before it as they were settled.",
                name=each.name,
                rules=told,
                year=each.first_year,
            )
        else:
            yield tr(
                "{name} ({rules}) is priced as if it had always applied. Its base is the rule in "
                "force with no year settled, and so is not the rate in force.",
                name=each.name,
                rules=told,
            )
        if study.rectifies(each):
            yield tr(
                "{name} starts in a year whose rate is fixed. The study takes the fixed rates from "
                "then on as rectified, so adopting it only for later years would give less.",
                name=each.name,
            )
        if displaced := study.displaced(each):
            yield tr(
                "{name} is priced without your override of {figures}. To adopt it, take that out.",
                name=each.name,
                figures=", ".join(displaced),
            )
    empty: dict[tuple[str, str, str], list[str]] = {}
    for name, method, years, why in without_rate(study):
        empty.setdefault((method.title_word, output.ranges(years), why), []).append(name)
    for (segment, span, why), names in empty.items():
        yield tr(
            "No rate for {segment} in {years} ({names}). {why}",
            segment=segment,
            years=span,
            names=", ".join(names),
            why=why,
        )
    if study.years_that_are(OUTLOOK):
        yield tr(
            "A year with * is an outlook, which assumes that the latest data goes on. `wacc "
            "outlook` gives its premises."
        )
    if study.years_that_are("from_published"):
        yield tr(
            "Where the status is from_published, a figure that the proposal does not change is "
            "ANEEL's, for lack of data."
        )
    if study.set_by_hand:
        yield tr(
            "An override fixes {figures} in some year, so the proposals do not change it there.",
            figures=", ".join(study.set_by_hand),
        )
    if study.doubts:
        yield tr(
            "Today's rates for these years have BLOCKING findings, which may bear on the study "
            "too: {codes}.",
            codes=", ".join(study.doubts),
        )


def without_rate(study: Study) -> Iterator[tuple[str, Method, list[int], str]]:
    """Each proposal's empty cells, by segment and reason."""
    for name, results in study.results.items():
        for (method_name, why), own in groupby(
            results, lambda each: (each.method.name, reason(each))
        ):
            if why:
                yield name, catalog.method_named(method_name), [each.year for each in own], why


def answer(study: Study) -> Answer:
    caveats = [*_caveats(study)]
    tables = (
        tr(
            "{heading}, real rate after tax\n{table}",
            heading=method.heading,
            table=_table(study, method).text,
        )
        for method in study.methods
    )
    return Answer([*_rows(study)], "\n\n".join([*tables, output.bullets(caveats)]), caveats=caveats)
