"""Questions to the warehouse. They store nothing, and do not start Prefect."""

from argparse import Namespace

from flows import console
from flows.commands import whatif
from flows.commands.common import (
    emit,
    emit_paper,
    folder_of,
    method_of,
    show_rates,
    tables_for,
    wants_a_paper,
    warehouse_of,
    years_of,
)
from flows.commands.options import Commands
from ingest.translation import tr
from warehouse.changes import current
from warehouse.questions import audit as auditing
from warehouse.questions import explain as explaining
from warehouse.questions import outlook as foreseeing
from warehouse.questions import query
from warehouse.questions import reconcile as reconciling


def show(arguments: Namespace) -> None:
    show_rates(arguments, arguments.notes)


def explain(arguments: Namespace) -> None:
    method = method_of(arguments)
    with tables_for(arguments, method, arguments.year) as database:
        emit(
            arguments,
            explaining.explain(database, method, int(arguments.year), arguments.parameter),
        )


def reconcile(arguments: Namespace) -> None:
    method = method_of(arguments) if arguments.method else None
    with warehouse_of(arguments) as database:
        emit(arguments, reconciling.reconcile(database, method, years_of(arguments)))


def audit(arguments: Namespace) -> None:
    method = method_of(arguments) if arguments.method else None
    with warehouse_of(arguments) as database:
        emit(arguments, auditing.audit(database, method))


def outlook(arguments: Namespace) -> None:
    method = method_of(arguments) if arguments.method else None
    with warehouse_of(arguments) as database:
        by_segment = foreseeing.projections(database, method, arguments.years, arguments.set)
        answer = foreseeing.outlook(by_segment, arguments.years)
        if not wants_a_paper(arguments):
            emit(arguments, answer)
            return
        from warehouse.report.outlook import blocks  # slow to import

        projections = [*filter(None, by_segment.values())]
        emit_paper(arguments, "Perspectiva", blocks(projections), answer)


def sql(arguments: Namespace) -> None:
    if arguments.query is None:
        emit(arguments, query.starting_points())
        return
    with current.opened(folder_of(arguments), console.progress, for_sql=True) as database:
        emit(arguments, query.query(database, arguments.query))


def register(commands: Commands) -> None:
    sub = commands.add(
        show,
        tr("show every year's rate, or one year with what it still needs"),
        "years",
        "version",
        "method",
        "format",
    )
    sub.add_argument(
        "--notes", action="store_true", help=tr("also list the notes that need no action")
    )
    commands.add(
        reconcile,
        tr("compare our figures with those that the regulator published"),
        "years",
        "method",
        "format",
        default_method="all",
    )
    sub = commands.add(
        explain,
        tr("trace a rate to its parameters, its samples and its files"),
        "year",
        "version",
        "method",
        "format",
    )
    sub.add_argument(
        "parameter",
        nargs="?",
        metavar="PARAMETER",
        help=tr("such as beta: list all that is behind it"),
    )

    whatif.register(commands)
    summary = tr("list the discrepancies in ANEEL's workbook, the largest effect first")
    commands.add(audit, summary, "method", "format", default_method=tr("both segments"))
    summary = tr("project the rates of the coming years")
    sub = commands.add(
        outlook, summary, "method", "format", "document", default_method=tr("both segments")
    )
    sub.add_argument(
        "--years",
        type=int,
        default=5,
        metavar="N",
        help=tr("how many years, from 1 to 30 (default: 5)"),
    )
    summary = tr("another assumption, such as risk_free=6%%")
    sub.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help=summary)

    sub = commands.add(sql, tr("run a read-only SQL query on the DuckDB file"), "format")
    summary = tr("a SELECT; with none, the views and tables are listed")
    sub.add_argument("query", nargs="?", metavar="QUERY", help=summary)
