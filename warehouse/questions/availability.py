"""Why a year has no rate, or no computed one."""

from collections.abc import Collection
from datetime import date

from ingest.errors import WaccError
from ingest.translation import either, tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import findings

HOW_TO_GET_DATA = tr(
    "To get the raw series, run `wacc run` with a network or `wacc run --mirror DIR`, or give "
    "single files to `wacc add`."
)


def _gaps(database: Database, method: Method, year: int) -> list[Row]:
    kinds = ("no_data", "not_yet", "no_list")
    return [row for row in database.findings(method, year) if row["code"] in kinds]


def gap_messages(database: Database, method: Method, year: int) -> list[str]:
    """Without the remedy that each hole repeats, since HOW_TO_GET_DATA follows the list."""
    texts = catalog.messages()["no_data"]
    repeated = f" {either(texts['remedy'], texts.get('remedy_pt'))}"
    return [findings.message(row).removesuffix(repeated) for row in _gaps(database, method, year)]


def how_to_get_data(database: Database, method: Method, year: int) -> str:
    """Nothing where only ANEEL's list is missing, since no download gives that."""
    others = [row for row in _gaps(database, method, year) if row["code"] != "no_list"]
    return "" if _gaps(database, method, year) and not others else HOW_TO_GET_DATA


def _why_not(database: Database, method: Method, year: int) -> str:
    first = method.first_application_year
    if year < first or (year > first and not method.is_rolling):
        scope = (
            tr("from {first} on", first=first)
            if method.is_rolling
            else tr("to {first} only", first=first)
        )
        others = [
            tr(" For {year}, use --method {name}.", year=year, name=other.name)
            for other in catalog.methods().values()
            if other.first_application_year == year and not (other.is_rolling and method.is_rolling)
        ]
        return tr(
            "{document} applies {scope}.{others}",
            document=method.document,
            scope=scope,
            others="".join(others),
        )
    if year > catalog.LAST_YEAR:
        return tr("no series reaches that far.")
    gaps = gap_messages(database, method, year)
    if not gaps:  # the warehouse looks only as far as the data goes
        gaps = gap_messages(database.under(through_year=year - 1), method, year)
    is_future = year - 1 > date.today().year
    advice = (
        tr("Its windows end in {year}, which has not begun.", year=year - 1)
        if is_future
        else how_to_get_data(database, method, year)
    )
    return tr("data is missing.\n{gaps}\n{advice}", gaps=output.bullets(gaps), advice=advice)


def no_rate_message(database: Database, method: Method, year: int) -> str:
    years = database.column("SELECT application_year FROM rates WHERE method = ?", method.name)
    return tr(
        "{name} has no rate for {year}: {why}\nYears with a rate: {listed}.",
        name=method.title_word,
        year=year,
        why=_why_not(database, method, year),
        listed=", ".join(map(str, years)) or tr("none"),
    )


def require_rate(database: Database, method: Method, year: int) -> Row:
    if rate := database.rate(method, year):
        return rate
    raise WaccError(no_rate_message(database, method, year))


def require_computed(database: Database, method: Method, year: int) -> Row:
    rate = require_rate(database, method, year)
    if rate["status"] != "computed":
        gaps = output.bullets(gap_messages(database, method, year))
        state = tr(
            "{name} {year} is {status}, not computed",
            name=method.title_word,
            year=year,
            status=output.word(rate["status"]),
        )
        raise WaccError(
            tr(
                "{state}:\n{gaps}\n{how_to_get_data}",
                state=state,
                gaps=gaps,
                how_to_get_data=how_to_get_data(database, method, year),
            )
        )
    return rate


def require_sound(database: Database, method: Method, years: Collection[int]) -> None:
    """For a backfill, which must not end well with a rate that a finding doubts."""
    doubts = [
        f"{year}: {findings.line(row)}" for year in years for row in database.pending(method, year)
    ]
    if doubts:
        raise WaccError(
            tr(
                "Our rates for {name} may be wrong, so do not rely on them:\n{doubts}",
                name=method.title_word,
                doubts=output.bullets(doubts),
            )
        )


def require_from_data(
    database: Database, method: Method, year: int, needed: Collection[str]
) -> Row:
    """For a scenario that computes those parameters afresh: no published figure may stand in."""
    figures, rate = database.yearly_figures(method, year), database.rate(method, year)
    years = {each for each, _ in figures} if method.is_rolling else {year}
    lacking = {
        name
        for name in needed
        for each in years
        if figures.get((each, name), {}).get("origin") not in ("computed", "override", "settled")
    }
    if rate is None or lacking:
        gaps = output.bullets(gap_messages(database, method, year))
        what = ", ".join(sorted(lacking)) or tr("the rate")
        why = "\n".join(filter(None, (gaps, HOW_TO_GET_DATA)))
        raise WaccError(
            tr("The data cannot give {what} under this scenario.\n{why}", what=what, why=why)
        )
    return rate
