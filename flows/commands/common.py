"""What most commands start and end with."""

import glob
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from flows import console
from ingest.errors import UsageError, WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder, data_files, is_data_file
from ingest.tables.columns import LONGEST_PROSE
from ingest.tables.text import tidy, without_folders
from transforms.catalog import DEFAULT_METHOD, Method, method_called
from warehouse.build import current, stamp
from warehouse.database import Database
from warehouse.output import Answer, export
from warehouse.questions import availability, show
from warehouse.seals.guard import check_free_to_write

THEN_BUILD = tr("Run `wacc build` to bring the warehouse up to date.")


def folder_of(arguments: Namespace) -> DataFolder:
    return DataFolder.chosen(arguments.data_dir)


def method_of(arguments: Namespace) -> Method:
    return method_called(arguments.method or DEFAULT_METHOD)


def years_of(arguments: Namespace) -> list[int]:
    return list(arguments.years or arguments.named_years or ())


def reason_of(text: str, option: str) -> str:
    if not (reason := without_folders(tidy(text))):
        raise UsageError(tr("{option} needs a reason", option=option))
    if len(reason) > LONGEST_PROSE:
        raise UsageError(
            tr(
                "{option}: a reason may have at most {longest_prose:,} characters",
                option=option,
                longest_prose=LONGEST_PROSE,
            )
        )
    return reason


def files_named(names: list[str]) -> list[Path]:
    """Files, folders and patterns: Windows' shells expand no wildcards."""
    found: list[Path] = []
    for name in names:
        # PowerShell turns a folder's last backslash into a quote.
        path = Path(os.path.expanduser(name.removesuffix('"')))  # noqa: PTH111
        if path.is_dir():
            files = data_files(path)
        elif path.exists() or not re.search(r"[*?]", name):
            files = [path]
        else:
            matches = sorted(map(Path, glob.glob(str(path).replace("[", "[[]"))))  # noqa: PTH207
            files = [each for each in matches if is_data_file(each)]
        if not files:
            raise WaccError(tr("{name}: there is no file there", name=name))
        found += files
    return found


def warn_if_stale(folder: DataFolder) -> None:
    if folder.warehouse.exists() and not stamp.is_current(folder):
        console.progress(tr("warning: {stale}", stale=stamp.STALE))


@contextmanager
def warehouse_of(arguments: Namespace) -> Iterator[Database]:
    folder = folder_of(arguments)
    with current.opened(folder, console.progress) as database:
        warn_if_stale(folder)
        yield database


def emit(arguments: Namespace, answer: Answer) -> None:
    if arguments.out:
        check_free_to_write(folder_of(arguments), arguments.out)
        export.write(answer, arguments.out)
    sys.stdout.write(f"{arguments.out}\n" if arguments.out else answer.render(arguments.format))
    sys.stdout.flush()
    if arguments.out or arguments.format != "table":
        for caveat in answer.caveats:
            console.progress(caveat)


def show_rates(arguments: Namespace, with_notes: bool = False) -> None:
    """Prints the years that have a rate, then fails for those asked for that have none."""
    method, years = method_of(arguments), years_of(arguments)
    with warehouse_of(arguments) as database:
        answer = show.show(database, method, years, with_notes)
        if answer.rows:
            emit(arguments, answer)
        given = {row["application_year"] for row in answer.rows}
        wanted = years or ([] if given else [method.first_application_year])
        if lacking := [year for year in wanted if year not in given]:
            also = tr(
                "\nAsked for, but with no rate: {listed}.", listed=", ".join(map(str, lacking))
            )
            why = availability.no_rate_message(database, method, lacking[0])
            raise WaccError(why + (also if len(lacking) > 1 else ""))
