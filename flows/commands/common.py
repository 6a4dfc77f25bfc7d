"""What most commands start and end with."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from flows import console
from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from transforms.catalog import DEFAULT_METHOD, Method, method_named
from warehouse.build import stamp
from warehouse.database import Database, open_warehouse
from warehouse.output import Answer
from warehouse.questions import availability, show


def folder_of(arguments: Namespace) -> DataFolder:
    return DataFolder.chosen(arguments.data_dir)


def method_of(arguments: Namespace) -> Method:
    return method_named(arguments.method or DEFAULT_METHOD)


def years_of(arguments: Namespace) -> list[int]:
    return list(arguments.years or arguments.named_years or ())


def warn_if_stale(folder: DataFolder) -> None:
    if folder.warehouse.exists() and not stamp.is_current(folder):
        console.progress(f"warning: {stamp.STALE}")


@contextmanager
def warehouse_of(arguments: Namespace) -> Iterator[Database]:
    folder = folder_of(arguments)
    warn_if_stale(folder)
    with open_warehouse(folder) as database:
        yield database


def emit(arguments: Namespace, answer: Answer) -> None:
    sys.stdout.write(answer.render(arguments.format))
    sys.stdout.flush()
    if arguments.format != "table":
        for caveat in answer.caveats:
            console.progress(caveat)


def show_rates(arguments: Namespace) -> None:
    """Prints the years that have a rate, then fails for those asked for that have none."""
    method, years = method_of(arguments), years_of(arguments)
    with warehouse_of(arguments) as database:
        answer = show.show(database, method, years)
        if answer.rows:
            emit(arguments, answer)
        given = {row["application_year"] for row in answer.rows}
        wanted = years or ([] if given else [method.first_application_year])
        if lacking := [year for year in wanted if year not in given]:
            also = f"\nAsked for, but with no rate: {', '.join(map(str, lacking))}."
            why = availability.no_rate_message(database, method, lacking[0])
            raise WaccError(why + (also if len(lacking) > 1 else ""))
