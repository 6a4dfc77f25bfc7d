"""For each source: what is landed, and whether it covers the coming February's windows."""

from datetime import date

from ingest.store.folder import DataFolder
from ingest.translation import localised, tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import findings, new_firms
from warehouse.questions.left import Left

# The names that each source's series have in `gaps`. The others do not feed the rule in force.
_SERIES = {
    "tesouro": ["NTN-B"],
    "fred": ["DGS10"],
    "yahoo": ["S&P 500", "US utilities"],
    "snd": ["SND"],
    "aneel": ["SIGET"],
    "b3": ["PRE", "DIC"],
}
_UNNEEDED = {
    "cvm": tr("second source of debentures"),
    "damodaran": tr("earlier methods only"),
    "ipeadata": tr("earlier methods only; ended in 2024"),
}
_MONTHLY_DAYS = 45


def coming_year(today: date) -> int:
    return today.year if today.month <= 2 else today.year + 1


def _gaps(database: Database, method: Method, year: int, series: list[str]) -> list[str]:
    rows = database.ask("series_gaps", method=method.name, year=year, series=series)
    return [
        tr(
            "{series} lacks data from {first_day} to {last_day}",
            series=row["series"],
            first_day=row["first_day"],
            last_day=row["last_day"],
        )
        for row in rows
    ]


def _late_leverage(database: Database, year: int) -> list[str]:
    rows = database.ask("late_leverage", year=year - 1)
    if not database.column("FROM leverage LIMIT 1"):
        return [tr("no leverage, from SEC or the analyst's table")]
    return [
        tr(
            "{firms} firm(s) lack leverage for {window_end}",
            firms=row["firms"],
            window_end=row["window_end"],
        )
        for row in rows
    ]


def _coverage(database: Database, method: Method, year: int, source: str) -> tuple[str, str]:
    if source == "workbook":
        for dispatch in database.column("SELECT edition FROM workbook_edition"):
            covers = "yes" if dispatch >= year - 1 else "partly"
            return covers, tr(
                "{dispatch}'s, which settles the reference years to {last_year}",
                dispatch=dispatch,
                last_year=dispatch - 1,
            )
        return "no", tr("not added yet; see below")
    if source == "sec":
        problems = _late_leverage(database, year)
    elif source in _SERIES:
        problems = _gaps(database, method, year, _SERIES[source])
    elif source == "inputs":
        tables = database.column(
            "SELECT DISTINCT unnest(tables) FROM in_snapshots WHERE source = 'inputs' AND in_force "
            "ORDER BY 1"
        )
        return "optional", ", ".join(tables)
    else:
        return "optional", _UNNEEDED.get(source, tr("second source of prices"))
    if source == "b3" and not problems:
        if not database.column("FROM debentures LIMIT 1"):
            return "no", tr("the dates are known once the register has been fetched")
        proxies = database.ask("proxied_series")[0]["series"]
        return "yes", tr(
            "{proxies} debenture(s) rest on the analyst's curves", proxies=proxies
        ) if proxies else ""
    if source in ("yahoo", "sec"):
        waiting = new_firms.waiting(database)
        if firms := waiting.for_prices if source == "yahoo" else waiting.for_filings:
            problems.append(tr("still to be fetched for {firms}", firms=", ".join(firms)))
    return "no" if problems else "yes", "; ".join(problems)


def _last_success(at: str | None) -> str:
    advice = tr("Run `wacc ingest` each month: Yahoo drops a firm's history once it delists.")
    if not at:
        return tr("No whole ingestion has succeeded yet. {advice}", advice=advice)
    days = (date.today() - date.fromisoformat(at[:10])).days
    late = (
        tr(", {days} days ago. {advice}", days=days, advice=advice) if days > _MONTHLY_DAYS else "."
    )
    return tr("The last whole ingestion that succeeded was on {day}{late}", day=at[:10], late=late)


def status(
    folder: DataFolder, today: Database, method: Method, sources: list[str], year: int
) -> Answer:
    from ingest.upkeep import attempts  # it imports every source

    last_run = attempts.read(folder)
    troubles = {each.source: each.text for each in attempts.troubles(folder, sources)}
    rows: list[Row] = []
    database = today.under(through_year=year - 1)
    for source in sources:
        query = "SELECT count(*) AS files, max(vintage) AS data_to FROM in_snapshots"
        covered, detail = _coverage(database, method, year, source)
        rows.append(
            {"source": source}
            | database.rows(f"{query} WHERE source = ?", source)[0]
            | {"application_year": year, "covered": covered, "detail": detail}
            | {f"last_{key}": last_run.get(source, {}).get(key) for key in ("state", "at")}
            | {"last_success": attempts.last_success(last_run.get(source, {}))}
            | {"trouble": troubles.get(source)}
        )
    rate = database.rate(method, year)
    caveats = [tr("MUST ACT: {text}", text=text) for text in troubles.values()]
    left = Left(database, year)
    caveats += left.lines_of_blocks
    caveats.append(findings.settled_text(database, method, year))
    if not database.column("FROM workbook_edition"):
        caveats.append(catalog.message("no_workbook"))
    if database.column("FROM method_caveats WHERE method = ? AND caveat NOT NULL", method.name):
        caveats.append(method.caveat)
    caveats.append(_last_success(last_run.get(attempts.WHOLE_INGESTION, {}).get("at")))
    step = left.next_step()
    table = output.Table(
        [
            tr("Source"),
            tr("Files"),
            tr("Data to"),
            tr("Last ingestion"),
            tr("Last success"),
            tr("Covers {year}", year=year),
            "",
        ],
        (
            [
                row["source"],
                str(row["files"]),
                str(row["data_to"] or ""),
                f"{output.word(row['last_state'])} {localised(row['last_at'][:10])}"
                if row["last_at"]
                else output.word("never"),
                (row["last_success"] or "")[:10],
                output.word(row["covered"]),
                row["detail"],
            ]
            for row in rows
        ),
    ).text
    verdict = (
        tr("would be {status}", status=output.word(rate["status"]))
        if rate
        else tr("cannot be given yet")
    )
    text = tr(
        "{table}\n\nWith this data, the rate for February {year} {verdict}.",
        table=table,
        year=year,
        verdict=verdict,
    )
    return Answer(rows, f"{text}\n{output.bullets(caveats)}\n\n{step}", caveats=[*caveats, step])
