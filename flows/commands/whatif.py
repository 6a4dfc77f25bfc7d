"""Trying a change before making it, and answering a challenge."""

from argparse import Namespace
from typing import TYPE_CHECKING

from flows import console
from flows.commands.common import (
    emit,
    files_named,
    folder_of,
    method_of,
    read_option,
    warehouse_of,
)
from flows.commands.options import Commands
from flows.steps import reports
from ingest.speech import tr
from ingest.store import atomic
from ingest.tables.columns import Day, Number
from warehouse.output import Answer, spreadsheet
from warehouse.seals.guard import check_free_to_write
from warehouse.trials.request import Request, codes

if TYPE_CHECKING:
    from warehouse.trials.trial import Trial

_SMALLEST_BASE, _LARGEST_BASE = 1e4, 1e15


def _request(arguments: Namespace) -> Request:
    return Request(
        method_of(arguments),
        arguments.year,
        arguments.set,
        codes(arguments.exclude),
        codes(arguments.include),
        arguments.reading,
        arguments.weekday,
        arguments.window,
        arguments.statistic,
        arguments.recompute,
        files=[(kind, path) for kind, name in arguments.files for path in files_named([name])],
        as_of=read_option(Day(), arguments.as_of, "--as-of"),
        asset_base=read_option(
            Number(_SMALLEST_BASE, _LARGEST_BASE), arguments.asset_base, "--asset-base"
        ),
    )


def _write_document(arguments: Namespace, trial: "Trial", answer: Answer) -> None:
    from warehouse.trials import document  # slow to import

    folder, out = folder_of(arguments), arguments.out
    with console.step(tr("Trying each item alone")):
        weighed = document.Challenge(trial)
    if out.suffix.lower() == ".docx":
        letterhead = reports.letterhead_of(folder, console.progress)
        atomic.write_bytes(out, document.in_word(weighed, letterhead))
    else:
        atomic.write_bytes(out, document.in_excel(weighed, spreadsheet.render(answer)))
    print(out)
    for caveat in answer.caveats:
        console.progress(caveat)


def whatif(arguments: Namespace) -> None:
    from warehouse.trials import answer as answering
    from warehouse.trials.trial import Trial

    suffix = arguments.out.suffix.lower() if arguments.out else ""
    with warehouse_of(arguments) as database:
        request = _request(arguments)
        if arguments.out:
            check_free_to_write(folder_of(arguments), arguments.out, request.paths)
        answer = answering.of(trial := Trial(folder_of(arguments), database, request))
        if suffix == ".docx" or (suffix == ".xlsx" and request.method.is_rolling):
            _write_document(arguments, trial, answer)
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
