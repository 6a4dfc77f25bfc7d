"""The options that several commands share."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path

from transforms.catalog import DEFAULT_METHOD
from warehouse.output import export

Handler = Callable[[argparse.Namespace], int | None]
_FORMATS = ("table", "csv", "json")
_DATA_HELP = "the data folder (default: WACC_DATA_DIR, or ./data)"


def one_year(text: str) -> int:
    if not re.fullmatch(r"[0-9]{4}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a year such as 2026")
    return int(text)


def _years(text: str) -> list[int]:
    first, dash, last = text.partition("-")
    years = list(range(one_year(first), one_year(last if dash else first) + 1))
    if not 0 < len(years) <= 100:
        raise argparse.ArgumentTypeError(f"'{text}' is not a range such as 2018-2026")
    return years


def _out_file(text: str) -> Path:
    if Path(text).suffix.lower() not in export.WRITERS:
        raise argparse.ArgumentTypeError(f"'{text}' does not end in {', '.join(export.WRITERS)}")
    return Path(text).expanduser().resolve()


class Commands:
    def __init__(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--data-dir", metavar="DIR", help=_DATA_HELP)
        self._group = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(
        self, handler: Handler, summary: str, *shared: str, default_method: str = DEFAULT_METHOD
    ) -> argparse.ArgumentParser:
        """A command named after its handler, with the shared options that are named."""
        sub = self._group.add_parser(handler.__name__, help=summary, description=summary)
        sub.set_defaults(handler=handler)
        sub.add_argument("--data-dir", metavar="DIR", default=argparse.SUPPRESS, help=_DATA_HELP)
        if "year" in shared:
            sub.add_argument("year", type=one_year, metavar="YEAR", help="the application year")
        if "years" in shared:
            when = sub.add_mutually_exclusive_group()
            when.add_argument("named_years", type=_years, nargs="?", metavar="YEAR")
            when.add_argument("--year", dest="years", type=_years, metavar="Y")
            when.add_argument("--years", type=_years, metavar="A-B")
        if "method" in shared:
            sub.add_argument("--method", metavar="M", help=f"default: {default_method}")
        if "format" in shared:
            sub.add_argument("--format", choices=_FORMATS, default="table")
            summary = "write the rows to an .xlsx, .parquet or .csv file"
            sub.add_argument("--out", type=_out_file, metavar="FILE", help=summary)
        return sub
