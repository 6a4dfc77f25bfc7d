"""Trying a change before making it, and answering a challenge."""

from argparse import Namespace
from typing import Any

from flows import console
from flows.commands.common import (
    emit,
    files_named,
    folder_of,
    method_of,
    warehouse_of,
)
from flows.commands.options import Commands
from flows.steps import reports
from ingest.errors import BadInput, UsageError
from ingest.speech import tr
from ingest.store import atomic
from ingest.tables.columns import Day, Number, Style
from warehouse.database import Database
from warehouse.output import Answer, spreadsheet
from warehouse.questions import availability
from warehouse.questions.whatif import scenario_from
from warehouse.seals.guard import check_free_to_write
from warehouse.trials import trial
from warehouse.trials.request import Request

_SMALLEST_BASE, _LARGEST_BASE = 1e4, 1e15


def _read(kind: Day | Number, text: str | None, option: str) -> Any:
    try:
        return None if text is None else kind.read(text, Style())
    except BadInput as error:
        raise UsageError(tr("{option}: {error}", option=option, error=error)) from None


def _request(arguments: Namespace) -> Request:
    method, year = method_of(arguments), arguments.year
    scenario = scenario_from(
        method,
        year,
        arguments.set,
        arguments.exclude,
        arguments.reading,
        arguments.weekday,
        arguments.window,
        arguments.statistic,
        arguments.recompute,
    )
    return Request(
        method,
        year,
        scenario,
        files=[(kind, path) for kind, name in arguments.files for path in files_named([name])],
        include=[code.strip().upper() for codes in arguments.include for code in codes.split(",")],
        as_of=_read(Day(), arguments.as_of, "--as-of"),
        asset_base=_read(
            Number(_SMALLEST_BASE, _LARGEST_BASE), arguments.asset_base, "--asset-base"
        ),
    )


def _write_document(
    arguments: Namespace, database: Database, request: Request, answer: Answer
) -> None:
    from warehouse.trials import challenge, document  # slow to import

    folder, out = folder_of(arguments), arguments.out
    with console.step(tr("Trying each item alone")):
        weighed = challenge.weighed(folder, database, request)
    if out.suffix.lower() == ".docx":
        letterhead = reports.letterhead_of(folder, console.progress)
        atomic.write_bytes(out, document.in_word(weighed, letterhead))
    else:
        atomic.write_bytes(out, document.in_excel(weighed, spreadsheet.render(answer)))
    print(out)
    for caveat in answer.caveats:
        console.progress(caveat)


def whatif(arguments: Namespace) -> None:
    suffix = arguments.out.suffix.lower() if arguments.out else ""
    with warehouse_of(arguments) as database:
        availability.require_rate(database, method_of(arguments), arguments.year)
        request = _request(arguments)
        if arguments.out:
            check_free_to_write(folder_of(arguments), arguments.out, request.paths)
        answer = trial.whatif_answer(folder_of(arguments), database, request)
        if suffix == ".docx" or (suffix == ".xlsx" and request.method.is_rolling):
            _write_document(arguments, database, request, answer)
        else:
            emit(arguments, answer)


def register(commands: Commands) -> None:
    sub = commands.add(
        whatif,
        tr("calculate a rate under other assumptions, and store nothing"),
        "year",
        "method",
        "format",
        "document",
    )
    for option, metavar, summary in (
        (
            "--set",
            "NAME[@YEAR]=VALUE",
            (
                tr(
                    "set a parameter, as 0.065 or 6.5%%, or a rule, as risk_free_years=5 (default "
                    "year: the newest reference year)"
                )
            ),
        ),
        ("--exclude", "NAME", tr("leave out a firm or a debenture")),
        (
            "--include",
            "CODE",
            tr("put a debenture into the method's sample, or a firm back into the beta"),
        ),
        ("--window", "NAME=FIRST-LAST", tr("for an earlier method: average other years")),
        (
            "--statistic",
            "NAME=STATISTIC",
            tr("for an earlier method: use mean, median or median_of_yearly_means"),
        ),
    ):
        sub.add_argument(option, action="append", default=[], metavar=metavar, help=summary)
    sub.add_argument(
        "--reading",
        help=tr("where ANEEL's practice and its text differ: practice (default) or literal"),
    )
    sub.add_argument("--weekday", help=tr("the day that ends a week of returns (default: friday)"))
    summary = tr("calculate all five reference years from the series, even the settled ones")
    sub.add_argument("--recompute", action="store_true", help=summary)

    sub.add_argument(
        "--with",
        dest="files",
        nargs=2,
        action="append",
        default=[],
        metavar=("KIND", "FILE"),
        help=tr("try what `wacc add KIND FILE` would do, appending to a table"),
    )
    summary = tr("use the files, tables and seals that were in force at the end of that day")
    sub.add_argument("--as-of", metavar="DATE", help=summary)
    summary = tr("also give the effect in reais a year, on this net asset base")
    sub.add_argument("--asset-base", metavar="REAIS", help=summary)
