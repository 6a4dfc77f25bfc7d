"""Where the rate is heading, on what assumptions, and how such an outlook has fared."""

from collections.abc import Sequence
from itertools import pairwise

from ingest.errors import UsageError, WaccError, unknown
from ingest.speech import either, tr
from transforms import catalog, citations, rules
from transforms.catalog import Method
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


def _in_force(database: Database, method: Method, start: Row) -> Row:
    """The start as it was decided, where we know that."""
    year = start["application_year"]
    if not (official := database.official(method, year)):
        return start
    query = (
        "SELECT parameter, value FROM previous_components WHERE method = ? AND application_year = ?"
    )
    figures = {
        row["parameter"]: row["value"] for row in database.rows(query, method.name, year + 1)
    }
    return start | figures | official


def _tables(database: Database, method: Method, start: Row, rows: list[Row]) -> list[str]:
    names = [name for name in _SHORT if name in method.components]
    windowed = [name for name in names if f"{name}_known" in rows[0]]
    start = _in_force(database, method, start)
    components = [{name: row[name] for name in method.components} for row in (start, *rows)]
    moves = database.attribute(list(pairwise(components)))
    figures = (
        [
            str(row["application_year"]),
            *(output.figure(name, row[name]) for name in ("wacc_after_tax", "wacc_before_tax")),
            *(output.figure("wacc_after_tax", row.get(end)) for end in ("low", "high")),
            *(output.figure(name, row[name]) for name in names),
        ]
        for row in (start, *rows)
    )
    changes = (
        [
            str(row["application_year"]),
            *map(output.basis_points, (sum(move.values()), *(move[name] for name in names))),
        ]
        for row, move in zip(rows, moves, strict=True)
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


def rules_ahead(database: Database, method: Method, start: int, last: int) -> list[Row]:
    """The revisions that begin after the start's rate and reach a rate up to `last`."""
    dated = database.dated_rules(method)
    return [rule for rule in dated if start < (rule["first_application_year"] or 0) <= last]


def _caveats(
    database: Database, ahead: Database, method: Method, start: Row, years: int
) -> list[str]:
    year = start["application_year"]
    assumed = ahead.ask("premises", method=method.name)
    assumed.sort(key=lambda row: [*catalog.figures()].index(row["parameter"]))
    caveats = [
        tr(
            "Assumed {parameter}: {figure}, {basis}.",
            parameter=catalog.label(row["parameter"]),
            figure=output.figure(row["parameter"], row["value"]),
            basis=citations.told(row["basis"]),
        )
        for row in assumed
        if row["parameter"] in _ASSUMED[:5] or row["is_asked"]
    ]
    caveats += findings.constants(database, method, year)
    caveats += [
        tr(
            "From application year {year}, {rule}, by {citation}.",
            year=rule["first_application_year"],
            rule=rules.told(rule["parameter"], rules.setting_of(rule)),
            citation=citations.readable(rule["citation"]),
        )
        for rule in rules_ahead(database, method, year, year + years)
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
        *_backtest_lines(backtest(database, method)),
    ]


def outlook(
    database: Database, method: Method | None, years: int = 5, settings: Sequence[str] = ()
) -> Answer:
    if not 1 <= years <= MOST_YEARS:
        raise UsageError(tr("--years must be from 1 to {most_years}", most_years=MOST_YEARS))
    if method and not method.is_rolling:
        raise UsageError(
            tr("{name} is one past determination, with no years ahead", name=method.name)
        )
    shown = [method] if method else catalog.rolling_methods()
    assumed = _assumptions(shown, settings)
    rows, blocks = [], []
    caveats = [
        tr("An outlook is no regulatory rate: it never enters `rates`, and is never sealed.")
    ]
    is_as_built = years == Scenario.outlook_years and not assumed
    ahead = database if is_as_built else database.under(outlook_years=years, assumptions=assumed)
    for each in shown:
        own = ahead.rows("FROM outlook WHERE method = ?", each.name)
        if impossible := [row for row in own if not 0 <= row["debt_share"] < 1]:
            year = impossible[0]["application_year"]
            raise WaccError(
                tr("With these assumptions, {year}'s debt share is outside 0-100%.", year=year)
            )
        start = own and database.rate(each, own[0]["application_year"] - own[0]["years_ahead"])
        if not start:
            blocks.append(
                tr("{name} has no outlook: it has no rate to start from.", name=each.title_word)
            )
            caveats.append(blocks[-1])
            continue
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
        notes = _caveats(database, ahead, each, start, years)
        title = tr(
            "{heading}: outlook from {application_year} ({status})",
            heading=each.heading,
            application_year=start["application_year"],
            status=output.word(start["status"]),
        )
        coming = preview.range_text(ahead, each, own[0]["application_year"])
        blocks += [
            f"{title}\n{coming}",
            *_tables(ahead, each, start, own),
            output.bullets(notes),
        ]
        rows += own
        caveats += [f"{each.name}: {note}" for note in notes]
    if not rows:
        raise WaccError(tr("{blocks} See `wacc show`.", blocks=" ".join(blocks)))
    return Answer(rows, "\n\n".join([*blocks, caveats[0]]), caveats=caveats)
