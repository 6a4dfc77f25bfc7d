"""Questions to the warehouse. They store nothing, and import neither Prefect nor pandas."""

from argparse import Namespace

from flows.commands.common import emit, method_of, show_rates, warehouse_of, years_of
from flows.commands.options import Commands
from warehouse.questions import availability, query
from warehouse.questions import explain as explaining
from warehouse.questions import reconcile as reconciling
from warehouse.questions import whatif as supposing


def show(arguments: Namespace) -> None:
    show_rates(arguments)


def explain(arguments: Namespace) -> None:
    method = method_of(arguments)
    with warehouse_of(arguments) as database:
        emit(arguments, explaining.explain(database, method, arguments.year, arguments.parameter))


def reconcile(arguments: Namespace) -> None:
    method = method_of(arguments) if arguments.method else None
    with warehouse_of(arguments) as database:
        emit(arguments, reconciling.reconcile(database, method, years_of(arguments)))


def whatif(arguments: Namespace) -> None:
    method, year = method_of(arguments), arguments.year
    with warehouse_of(arguments) as database:
        availability.require_rate(database, method, year)
        scenario = supposing.scenario_from(
            method,
            year,
            arguments.set,
            arguments.exclude,
            arguments.reading,
            arguments.weekday,
            arguments.window,
            arguments.statistic,
        )
        emit(arguments, supposing.whatif(database, method, year, scenario))


def sql(arguments: Namespace) -> None:
    with warehouse_of(arguments) as database:
        emit(arguments, query.query(database, arguments.query))


def register(commands: Commands) -> None:
    commands.add(show, "the rates, or one year in full", "years", "method", "format")
    commands.add(
        reconcile,
        "every published figure beside ours",
        "years",
        "method",
        "format",
        default_method="all",
    )
    sub = commands.add(explain, "a rate, down to its raw files", "year", "method", "format")
    sub.add_argument("parameter", nargs="?", metavar="PARAMETER", help="this branch only, in full")

    sub = commands.add(whatif, "a rate under other assumptions", "year", "method", "format")
    for option, metavar, summary in (
        (
            "--set",
            "NAME[@YEAR]=VALUE",
            "a fraction or with %%; by default in the last reference year",
        ),
        ("--exclude", "NAME", "leave out a firm or a debenture"),
        ("--window", "NAME=FIRST-LAST", "earlier methods: other years"),
        (
            "--statistic",
            "NAME=STATISTIC",
            "earlier methods: mean, median or median_of_yearly_means",
        ),
    ):
        sub.add_argument(option, action="append", default=[], metavar=metavar, help=summary)
    sub.add_argument("--reading", help="practice (default) or literal")
    sub.add_argument("--weekday", help="the day that ends a week of returns (default: friday)")

    sub = commands.add(sql, "a read-only query on the warehouse", "format")
    sub.add_argument("query", metavar="QUERY")
