"""Where the rate is heading, on what assumptions, and how such an outlook has fared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ingest.errors import UsageError, WaccError, unknown
from ingest.translation import either, tr
from transforms import catalog, citations, rules
from transforms.catalog import RATES, Method
from transforms.scenario import Scenario
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import findings, preview
from warehouse.questions.settings import checked_value, split

MOST_YEARS = 30
_ASSUMED = (
    *("risk_free", "unlevered_beta", "market_premium", "debenture_yield", "issuance_cost"),
    *("depreciation_rate", "debt_to_ebitda", "tax_rate"),
)
_DISTRIBUTION = "distribution_"
_SHORT = {
    name: either(figure.short, figure.pt)
    for name, figure in catalog.figures().items()
    if figure.short
}


def _assumptions(shown: list[Method], settings: Sequence[str]) -> dict[tuple[str, str], float]:
    """A plain name is for every segment shown, and a figure that they share is always for both."""
    found = {}
    for setting in sorted(settings, key=lambda text: text.strip().startswith(_DISTRIBUTION)):
        given, text = split(setting, "--set", "NAME=VALUE")
        name = given.removeprefix(_DISTRIBUTION)
        if name not in _ASSUMED:
            raise unknown("assumption", given, [*_ASSUMED, f"{_DISTRIBUTION}debenture_yield"])
        value = checked_value(shown[0], name, text, f"--set {setting}")
        is_shared = name in catalog.shared_figures()
        for method in catalog.rolling_methods():
            if is_shared or (method.base if given != name else method in shown):
                found[method.name, name] = value
    return found


def backtest(database: Database, method: Method) -> list[Row]:
    return database.ask("outlook_errors", method=method.name)


def _backtest_lines(tests: list[Row]) -> list[str]:
    def size(test: Row, name: str) -> str:
        return output.basis_points(test[name]).lstrip("+")

    return [
        tr(
            "Back-test, {years_ahead} year(s) ahead, {cases} Februaries: off by {mean_error} on "
            "average and {largest_error} at most. That {verdict} 'the rate stays as it is', at "
            "{baseline_error}.",
            years_ahead=test["years_ahead"],
            cases=test["cases"],
            mean_error=size(test, "mean_error"),
            largest_error=size(test, "largest_error"),
            verdict=tr("beats")
            if test["mean_error"] < test["baseline_error"]
            else tr("DOES NOT BEAT"),
            baseline_error=size(test, "baseline_error"),
        )
        for test in tests
    ] or [tr("No back-test: it needs two computed years.")]


@dataclass
class Projection:
    """One segment's coming years."""

    today: Database
    ahead: Database  # under the years and the assumptions that were asked for
    method: Method
    last_rate: Row  # ours, of the year that it starts from
    rows: list[Row]

    @cached_property
    def start(self) -> Row:
        """As it was decided, where we know that."""
        year = self.last_rate["application_year"]
        if not (official := self.today.official(self.method, year)):
            return self.last_rate
        query = "FROM previous_components WHERE method = ? AND application_year = ?"
        rows = self.ahead.rows(query, self.method.name, year + 1)
        return self.last_rate | {row["parameter"]: row["value"] for row in rows} | official

    @property
    def components(self) -> list[str]:
        """Those that move."""
        return [name for name in _SHORT if any(row.get(name) for row in (self.start, *self.rows))]

    @cached_property
    def moves(self) -> list[Row]:
        """For each year, each component's part in its change."""
        names = {*self.method.components, *self.components}
        years = [{name: row.get(name) or 0 for name in names} for row in (self.start, *self.rows)]
        return self.ahead.attribute(list(pairwise(years)))

    @cached_property
    def premises(self) -> list[Row]:
        rows = self.ahead.ask("premises", method=self.method.name)
        shown = (row for row in rows if row["parameter"] in _ASSUMED[:5] or row["is_asked"])
        return sorted(shown, key=lambda row: [*catalog.figures()].index(row["parameter"]))

    @property
    def revisions(self) -> list[Row]:
        """The rules that begin after the start's rate, up to the year after the last one."""
        year = self.start["application_year"]
        years = range(year + 1, self.rows[-1]["application_year"] + 2)
        return [
            r for r in self.today.dated_rules(self.method) if r["first_application_year"] in years
        ]

    @cached_property
    def tests(self) -> list[Row]:
        return backtest(self.today, self.method)


def projection(today: Database, ahead: Database, method: Method) -> Projection | None:
    rows = ahead.rows("FROM outlook WHERE method = ?", method.name)
    start = rows and today.rate(method, rows[0]["application_year"] - rows[0]["years_ahead"])
    return Projection(today, ahead, method, start, rows) if start else None


def _tables(projection: Projection) -> list[str]:
    start, rows, names = projection.start, projection.rows, projection.components
    windowed = [name for name in names if f"{name}_known" in rows[0]]
    figures = (
        [
            str(row["application_year"]),
            *(output.figure(name, row[name]) for name in RATES),
            *(output.figure("wacc_after_tax", row.get(end)) for end in ("low", "high")),
            *(output.figure(name, row.get(name)) for name in names),
        ]
        for row in (start, *rows)
    )
    changes = (
        [
            str(row["application_year"]),
            *map(output.basis_points, (sum(move.values()), *(move[name] for name in names))),
        ]
        for row, move in zip(rows, projection.moves, strict=True)
    )
    known = (
        [str(row["application_year"]), *(f"{row[f'{name}_known']:.0%}" for name in windowed)]
        for row in rows
    )
    return [
        output.Table(
            [
                tr("Year"),
                tr("After tax"),
                tr("Before tax"),
                tr("Low"),
                tr("High"),
                *map(_SHORT.__getitem__, names),
            ],
            figures,
        ).text,
        tr("What moves the rate from the year before\n")
        + output.Table([tr("Year"), tr("Change"), *map(_SHORT.__getitem__, names)], changes).text,
        tr("Share of the newest window that is already known\n")
        + output.Table([tr("Year"), *map(_SHORT.__getitem__, windowed)], known).text,
    ]


def _caveats(projection: Projection) -> list[str]:
    database, method, start = projection.today, projection.method, projection.last_rate
    year = start["application_year"]
    caveats = [
        tr(
            "Assumed {parameter}: {figure}, {basis}.",
            parameter=catalog.label(row["parameter"]),
            figure=output.figure(row["parameter"], row["value"]),
            basis=citations.told(row["basis"]),
        )
        for row in projection.premises
    ]
    caveats += findings.constants(database, method, year)
    caveats += [
        tr(
            "From application year {year}, {rule}, by {citation}.",
            year=rule["first_application_year"],
            rule=rules.told(rule["parameter"], rules.setting_of(rule)),
            citation=citations.readable(rule["citation"]),
        )
        for rule in projection.revisions
    ]
    if codes := sorted({finding["code"] for finding in database.pending(method, year)}):
        caveats.append(
            tr(
                "It starts from {year}, which has BLOCKING findings: {codes}.",
                year=year,
                codes=", ".join(codes),
            )
        )
    return [
        *filter(None, [start["caveat"] and method.caveat]),
        *caveats,
        *_backtest_lines(projection.tests),
    ]


def projections(
    database: Database, method: Method | None, years: int, settings: Sequence[str]
) -> dict[str, Projection | None]:
    """By the segment's name. None where it has no rate to start from."""
    if not 1 <= years <= MOST_YEARS:
        raise UsageError(tr("--years must be from 1 to {most_years}", most_years=MOST_YEARS))
    if method:
        method.require_yearly()
    shown = [method] if method else catalog.rolling_methods()
    assumed = _assumptions(shown, settings)
    is_as_built = years == Scenario.outlook_years and not assumed
    ahead = database if is_as_built else database.under(outlook_years=years, assumptions=assumed)
    found = {each.title_word: projection(database, ahead, each) for each in shown}
    for row in (row for each in found.values() if each for row in each.rows):
        if not 0 <= row["debt_share"] < 1:
            year = row["application_year"]
            raise WaccError(
                tr("With these assumptions, {year}'s debt share is outside 0-100%.", year=year)
            )
    return found


def outlook(by_segment: dict[str, Projection | None], years: int) -> Answer:
    rows, blocks = [], []
    caveats = [
        tr("An outlook is no regulatory rate: it never enters `rates`, and is never sealed.")
    ]
    for name, found in by_segment.items():
        if not found:
            blocks.append(tr("{name} has no outlook: it has no rate to start from.", name=name))
            caveats.append(blocks[-1])
            continue
        each, start, own = found.method, found.last_rate, found.rows
        if lacking := years - len(own):
            caveats.append(
                tr(
                    "{name}: {count} of the years have no outlook, because the data cannot give "
                    "them under the revised rule.",
                    name=each.title_word,
                    count=lacking,
                )
            )
            blocks.append(caveats[-1])
        notes = _caveats(found)
        title = tr(
            "{heading}: outlook from {application_year} ({status})",
            heading=each.heading,
            application_year=start["application_year"],
            status=output.word(start["status"]),
        )
        coming = preview.range_text(found.ahead, each, own[0]["application_year"])
        blocks += [
            f"{title}\n{coming}",
            *_tables(found),
            output.bullets(notes),
        ]
        rows += own
        caveats += [f"{each.name}: {note}" for note in notes]
    if not rows:
        raise WaccError(tr("{blocks} See `wacc show`.", blocks=" ".join(blocks)))
    return Answer(rows, "\n\n".join([*blocks, caveats[0]]), caveats=caveats)
