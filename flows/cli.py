"""The `wacc` command: its groups, and how failures become messages and exit codes."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from flows import console
from flows.commands import data, dispatch, questions, runs
from flows.commands.options import Commands
from ingest.errors import UsageError, WaccError
from ingest.store.folder import FORMAT_VERSION


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wacc",
        description="ANEEL's regulatory rate of return, from raw series to the dispatch.",
    )
    release = f"proret-wacc {version('proret-wacc')} (data format {FORMAT_VERSION})"
    parser.add_argument("--version", action="version", version=release)
    commands = Commands(parser)
    for group in (runs, data, questions, dispatch):
        group.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # Importing pandas or Prefect makes no garbage, yet a fifth of its time goes to collecting.
    gc.set_threshold(200_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        code = int(arguments.handler(arguments) or 0)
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
