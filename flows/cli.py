"""The `wacc` command: its options, and how failures become messages and exit codes."""

import argparse
import importlib
import io
import os
import re
import sys
from collections.abc import Sequence

from flows import console
from ingest.errors import UsageError, WaccError

_FORMATS = ("table", "csv", "json")


def _year(text: str) -> int:
    if not re.fullmatch(r"[0-9]{4}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a year such as 2026")
    return int(text)


def _years(text: str) -> list[int]:
    first, dash, last = text.partition("-")
    years = list(range(_year(first), _year(last if dash else first) + 1))
    if not 0 < len(years) <= 100:
        raise argparse.ArgumentTypeError(f"'{text}' is not a range such as 2018-2026")
    return years


def _parser() -> argparse.ArgumentParser:
    data_help = "the data folder (default: WACC_DATA_DIR, or ./data)"
    parser = argparse.ArgumentParser(
        prog="wacc",
        description="ANEEL's regulatory rate of return, from raw series to the dispatch.",
    )
    parser.add_argument("--data-dir", metavar="DIR", help=data_help)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, summary: str, *shared: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(module=module)
        sub.add_argument("--data-dir", metavar="DIR", default=argparse.SUPPRESS, help=data_help)
        if "year" in shared:
            sub.add_argument("year", type=_year, metavar="YEAR", help="the application year")
        if "years" in shared:
            when = sub.add_mutually_exclusive_group()
            when.add_argument("named_years", type=_years, nargs="?", metavar="YEAR")
            when.add_argument("--year", dest="years", type=_years, metavar="Y")
            when.add_argument("--years", type=_years, metavar="A-B")
        if "method" in shared:
            default = "all" if name == "reconcile" else "generation-2020"
            sub.add_argument("--method", metavar="M", help=f"default: {default}")
        if "format" in shared:
            sub.add_argument("--format", choices=_FORMATS, default="table")
        return sub

    mirror_help = "read the files from this folder instead of downloading them"
    sub = command("run", "running", "ingest, build and show", "years", "method", "format")
    where = sub.add_mutually_exclusive_group()
    where.add_argument("--mirror", metavar="DIR", help=mirror_help)
    where.add_argument("--offline", action="store_true", help="use only what is already landed")

    sub = command("ingest", "running", "download and land the raw series", "format")
    sub.add_argument("sources", nargs="*", metavar="SOURCE", help="default: all")
    sub.add_argument("--mirror", metavar="DIR", help=mirror_help)

    sub = command("serve", "running", "run the schedules, with Prefect's UI on loopback")
    sub.add_argument("--port", type=int, default=4200, help="default: 4200")
    sub.add_argument("--mirror", metavar="DIR", help=mirror_help)

    sub = command("add", "keeping", "land a publisher's file, or an analyst's table")
    sub.add_argument("source", metavar="SOURCE", help="a publisher, a table's name, or inputs")
    sub.add_argument("files", nargs="+", metavar="FILE")

    sub = command("template", "keeping", "write an empty analyst's table to fill in")
    sub.add_argument("table", metavar="TABLE")
    sub.add_argument(
        "--out", metavar="FILE", help=".csv or .xlsx, or - for stdout (default: TABLE.csv)"
    )

    command("build", "keeping", "build the warehouse from what is landed")
    sub = command(
        "status", "keeping", "what is landed, and whether it covers next February", "format"
    )
    sub.add_argument("--year", type=_year, metavar="Y", help="another application year")

    command("show", "asking", "the rates, or one year in full", "years", "method", "format")
    command(
        "reconcile", "asking", "every published figure beside ours", "years", "method", "format"
    )
    sub = command("explain", "asking", "a rate, down to its raw files", "year", "method", "format")
    sub.add_argument("parameter", nargs="?", metavar="PARAMETER", help="this branch only, in full")

    sub = command("whatif", "asking", "a rate under other assumptions", "year", "method", "format")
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

    sub = command("sql", "asking", "a read-only query on the warehouse", "format")
    sub.add_argument("query", metavar="QUERY")

    sub = command("report", "dispatching", "write the annex, workbook and page", "year", "method")
    sub.add_argument("--out", metavar="DIR", help="default: reports/YEAR in the data folder")
    sub = command("publish", "dispatching", "seal a computed year", "year", "method")
    sub.add_argument(
        "--rectify", metavar="REASON", help="seal a different result as a new revision"
    )
    sub = command(
        "verify", "dispatching", "check a publication and recompute it", "method", "format"
    )
    sub.add_argument("publication", metavar="YEAR|YEAR@rN|FOLDER")
    sub = command("diff", "dispatching", "what changed between two rates", "method", "format")
    sub.add_argument(
        "first", metavar="A", help="YEAR (today's data), YEAR@rN, YEAR@latest or FOLDER"
    )
    sub.add_argument("second", metavar="B", help="the same, or today")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    # Imported by name, so that a question never pays for Prefect, pandas or the renderers.
    handler = getattr(
        importlib.import_module(f"flows.commands.{arguments.module}"), arguments.command
    )
    try:
        code = int(handler(arguments) or 0)
        sys.stdout.flush()
        return code
    except WaccError as error:
        console.progress(f"wacc: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        console.progress(f"wacc: {error.filename or 'output'}: {error.strerror or error}")
        return 1
    except (KeyboardInterrupt, RuntimeError) as error:
        # DuckDB turns a Ctrl-C that comes during a query into a plain RuntimeError.
        if isinstance(error, RuntimeError) and str(error) != "Query interrupted":
            raise
        console.progress("wacc: interrupted. What was stored is whole; run again to go on.")
        return 130
