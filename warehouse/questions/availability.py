"""Why a year has no rate, or no computed one."""

from collections.abc import Collection
from datetime import date

from ingest.errors import WaccError
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse import output
from warehouse.database import Database, Row, recalculated
from warehouse.questions import findings

HOW_TO_GET_DATA = (
    "To get the raw series, run `wacc run` with a network or `wacc run --mirror DIR`, or give "
    "single files to `wacc add`."
)


def gap_messages(database: Database, method: Method, year: int) -> list[str]:
    """Without the remedy that each hole repeats, since HOW_TO_GET_DATA follows the list."""
    kinds = {"not_yet", "utilities_partial", "no_debenture_source"}
    kinds |= set(database.column("SELECT DISTINCT kind FROM gaps"))
    repeated = f" {catalog.messages()['no_data']['remedy']}"
    found = (row for row in database.findings(method, year) if row["code"] in kinds)
    return [row["message"].removesuffix(repeated) for row in found]


def _why_not(database: Database, method: Method, year: int) -> str:
    first = method.first_application_year
    if year < first or (year > first and not method.is_rolling):
        scope = f"from {first} on" if method.is_rolling else f"to {first} only"
        others = [
            f" For {year}, use --method {other.name}."
            for other in catalog.methods().values()
            if other.first_application_year == year and not (other.is_rolling and method.is_rolling)
        ]
        return f"{method.document} applies {scope}.{''.join(others)}"
    if year > catalog.LAST_YEAR:
        return "no series reaches that far."
    gaps = gap_messages(database, method, year)
    if not gaps:  # the warehouse looks only as far as the data goes
        with recalculated(database, [method], Scenario(through_year=year - 1)) as further:
            gaps = gap_messages(further, method, year)
    is_future = year - 1 > date.today().year
    advice = (
        f"Its windows end in {year - 1}, which has not begun." if is_future else HOW_TO_GET_DATA
    )
    return f"data is missing.\n{output.bullets(gaps)}\n{advice}"


def no_rate_message(database: Database, method: Method, year: int) -> str:
    years = database.column("SELECT application_year FROM rates WHERE method = ?", method.name)
    return (
        f"{method.name} has no rate for {year}: {_why_not(database, method, year)}\n"
        f"Years with a rate: {', '.join(map(str, years)) or 'none'}."
    )


def require_rate(database: Database, method: Method, year: int) -> Row:
    if rate := database.rate(method, year):
        return rate
    raise WaccError(no_rate_message(database, method, year))


def require_computed(database: Database, method: Method, year: int) -> Row:
    rate = require_rate(database, method, year)
    if rate["status"] != "computed":
        gaps = output.bullets(gap_messages(database, method, year))
        state = f"{method.name} {year} is {rate['status']}, not computed"
        raise WaccError(f"{state}:\n{gaps}\n{HOW_TO_GET_DATA}")
    return rate


def require_unblocked(
    database: Database, methods: list[Method], year: int, accepted: Collection[str] = ()
) -> None:
    """A finding that both segments have is said once."""
    said: dict[str, str] = {}
    blocks = []
    for method in methods:
        found = [row for row in database.pending(method, year) if row["code"] not in accepted]
        new = {line: row["code"] for row in found if (line := findings.line(row)) not in said}
        said |= new
        if new:
            blocks.append(
                f"{method.name} {year} has blocking findings, so its rate may be wrong:\n"
                + output.bullets(new)
            )
    if blocks:
        flags = " ".join(dict.fromkeys(f'--accept {code}="REASON"' for code in said.values()))
        remedy = (
            f"Correct each cause, or justify it in `wacc worksheet {year}`, or seal with {flags}. "
            "A reason goes into the seal and the annex."
        )
        raise WaccError("\n".join([*blocks, remedy]))
