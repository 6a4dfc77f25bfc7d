"""The options that several commands share."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from ingest.errors import UsageError
from ingest.translation import tr
from warehouse.changes import current
from warehouse.output import export
from warehouse.questions import years

Value = TypeVar("Value")
Handler = Callable[[argparse.Namespace], int | None]
_FORMATS = ("table", "csv", "json")
_DATA_HELP = tr("the data folder (default: WACC_DATA_DIR, or ./data)")
_METHOD_HELP = tr("transmission, distribution, or a method's name such as generation-2014")


def _as_argument(read: Callable[[str], Value]) -> Callable[[str], Value]:
    """argparse shows the message of its own error alone."""

    def convert(text: str) -> Value:
        try:
            return read(text)
        except UsageError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


one_year = _as_argument(years.one)
range_of_years = _as_argument(years.in_range)


class Versioned(int):
    """A year, with what follows its @."""

    version = ""


@_as_argument
def _versioned_year(text: str) -> int:
    number, version = current.year_and_version(text)
    year = Versioned(number)
    year.version = version
    return year


def _versioned_years(text: str) -> list[int]:
    return [_versioned_year(text)] if "@" in text else range_of_years(text)


def _out_file(suffixes: list[str], text: str) -> Path:
    if Path(text).suffix.lower() not in suffixes:
        raise argparse.ArgumentTypeError(
            tr("'{text}' does not end in {suffixes}", text=text, suffixes=", ".join(suffixes))
        )
    return Path(text).expanduser().resolve()


class Commands:
    def __init__(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--data-dir", metavar="DIR", help=str(_DATA_HELP))
        self._group = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(
        self, handler: Handler, summary: str, *shared: str, default_method: str = "transmission"
    ) -> argparse.ArgumentParser:
        """A command named after its handler, with the shared options that are named."""
        sub = self._group.add_parser(handler.__name__, help=summary, description=summary)
        sub.set_defaults(handler=handler)
        sub.add_argument(
            "--data-dir", metavar="DIR", default=argparse.SUPPRESS, help=str(_DATA_HELP)
        )
        has_version = "version" in shared
        versions = (
            tr("; a sealed year is its seal, YEAR@r1 a revision, and YEAR@today today's data")
            * has_version
        )
        if "year" in shared:
            kind = _versioned_year if has_version else one_year
            sub.add_argument(
                "year", type=kind, metavar="YEAR", help=tr("the application year") + versions
            )
        if "years" in shared:
            when = sub.add_mutually_exclusive_group()
            when.add_argument(
                "named_years",
                type=_versioned_years if has_version else range_of_years,
                nargs="?",
                metavar="YEAR",
                help=tr("an application year (default: all)") + versions,
            )
            when.add_argument(
                "--year",
                dest="years",
                type=range_of_years,
                metavar="Y",
                help=tr("the same as YEAR"),
            )
            when.add_argument(
                "--years", type=range_of_years, metavar="A-B", help=tr("a range, such as 2019-2021")
            )
        if "method" in shared:
            summary = tr(
                "{method_help} (default: {default_method})",
                method_help=_METHOD_HELP,
                default_method=default_method,
            )
            sub.add_argument("--method", metavar="M", help=summary)
        if "format" in shared:
            sub.add_argument(
                "--format",
                choices=_FORMATS,
                default="table",
                help=tr("csv and json give rates as fractions"),
            )
            summary = tr("write the rows to an .xlsx, .parquet or .csv file")
            suffixes = [*export.WRITERS]
            if "document" in shared:
                summary = tr(
                    "write the answer to a .docx or .xlsx file, or its rows to .parquet or .csv"
                )
                suffixes.append(".docx")
            sub.add_argument(
                "--out", type=partial(_out_file, suffixes), metavar="FILE", help=summary
            )
        return sub
