"""Trying a change before making it, and answering a challenge."""

from argparse import Namespace

from flows import console
from flows.commands.common import (
    emit,
    emit_paper,
    files_named,
    folder_of,
    method_of,
    read_option,
    wants_a_paper,
    warehouse_of,
)
from flows.commands.options import Commands, range_of_years
from ingest.tables.columns import Day, Number
from ingest.translation import tr
from transforms import catalog
from warehouse.database import Database
from warehouse.seals.guard import check_free_to_write
from warehouse.trials.request import Request, codes

_SMALLEST_BASE, _LARGEST_BASE = 1e4, 1e15


def _request(arguments: Namespace) -> Request:
    return Request(
        method_of(arguments),
        arguments.years[0],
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


def _study(arguments: Namespace, database: Database, request: Request) -> None:
    from warehouse.trials import study as studying  # slow to import

    methods = [request.method] if arguments.method else catalog.rolling_methods()
    files = files_named(arguments.proposal)
    if arguments.out:
        check_free_to_write(folder_of(arguments), arguments.out, files)
    study = studying.Study(folder_of(arguments), database, request, arguments.years, files, methods)
    with console.step(tr("Pricing each proposal")):
        answer = studying.answer(study)
    if not wants_a_paper(arguments):
        return emit(arguments, answer)
    from warehouse.trials import paper

    with console.step(tr("Trying each provision alone")):
        blocks = paper.blocks(study)
    return emit_paper(arguments, "Estudo", blocks, answer)


def _trial(arguments: Namespace, database: Database, request: Request) -> None:
    from warehouse.trials import answer as answering  # slow to import
    from warehouse.trials.trial import Trial

    if arguments.out:
        check_free_to_write(folder_of(arguments), arguments.out, request.paths)
    answer = answering.of(trial := Trial(folder_of(arguments), database, request))
    is_plain_sheet = not request.method.is_rolling and str(arguments.out).lower().endswith(".xlsx")
    if not wants_a_paper(arguments) or is_plain_sheet:
        return emit(arguments, answer)
    from warehouse.trials import document

    with console.step(tr("Trying each item alone")):
        blocks = document.blocks(document.Challenge(trial))
    return emit_paper(arguments, "Resposta", blocks, answer)


def whatif(arguments: Namespace) -> None:
    with warehouse_of(arguments) as database:
        is_study = arguments.proposal or arguments.years[1:]
        (_study if is_study else _trial)(arguments, database, _request(arguments))


def register(commands: Commands) -> None:
    sub = commands.add(
        whatif,
        tr("calculate a rate under other assumptions, and store nothing"),
        "method",
        "format",
        "document",
    )
    summary = tr("an application year, or a range such as 2018-2031 for a study")
    sub.add_argument("years", type=range_of_years, metavar="YEAR", help=summary)
    for option, metavar, summary in (
        ("--proposal", "FILE", tr("study a table of rules, named by the file; may be repeated")),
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
