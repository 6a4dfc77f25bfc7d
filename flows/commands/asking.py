"""Questions to the warehouse. They store nothing, and import neither Prefect nor pandas."""

from argparse import Namespace

from flows.commands.common import emit, method_of, show_rates, warehouse_of, years_of
from warehouse import availability, query
from warehouse import explain as explaining
from warehouse import reconcile as reconciling
from warehouse import whatif as supposing

show = show_rates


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
