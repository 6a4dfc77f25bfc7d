"""What most commands start and end with."""

import glob
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from flows import console
from ingest.errors import BadInput, UsageError, WaccError
from ingest.store.folder import DataFolder, data_files, is_data_file
from ingest.tables.columns import LONGEST_PROSE, Day, Number, Style
from ingest.tables.text import tidy, without_folders
from ingest.translation import tr
from transforms.catalog import DEFAULT_METHOD, Method, method_called
from warehouse.changes import current
from warehouse.database import Database
from warehouse.output import Answer, Block, export
from warehouse.questions import availability, show
from warehouse.seals.guard import check_free_to_write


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


def warehouse_of(arguments: Namespace) -> AbstractContextManager[Database]:
    return current.opened(folder_of(arguments), console.progress)


@contextmanager
def tables_for(arguments: Namespace, method: Method, year: int) -> Iterator[Database]:
    """Those of the year's seal, if it has one and `@today` was not asked for."""
    version = getattr(year, "version", "")
    with (
        warehouse_of(arguments) as today,
        current.for_year(folder_of(arguments), today, method, year, version) as database,
    ):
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


def wants_a_paper(arguments: Namespace) -> bool:
    return bool(arguments.out) and arguments.out.suffix.lower() in (".docx", ".xlsx")


def emit_paper(arguments: Namespace, sheet: str, blocks: list[Block], answer: Answer) -> None:
    from warehouse.report import papers  # slow to import

    papers.write(folder_of(arguments), arguments.out, sheet, blocks, answer, console.progress)
    print(arguments.out)
    for caveat in answer.caveats:
        console.progress(caveat)


def show_rates(arguments: Namespace, with_notes: bool = False) -> None:
    """Prints the years that have a rate, then fails for those asked for that have none."""
    method, years = method_of(arguments), years_of(arguments)
    opened = tables_for(arguments, method, years[0]) if len(years) == 1 else warehouse_of(arguments)
    with opened as database:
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


def read_option(kind: Day | Number, text: str | None, option: str) -> Any:
    try:
        return None if text is None else kind.read(text, Style())
    except BadInput as error:
        raise UsageError(tr("{option}: {error}", option=option, error=error)) from None
