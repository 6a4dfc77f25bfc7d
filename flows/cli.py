"""The `wacc` command: its groups, and how failures become messages and exit codes."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from flows import console
from ingest.errors import UsageError, WaccError
from ingest.store.folder import FORMAT_VERSION


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import

        print(f"proret-wacc {version('proret-wacc')} (data format {FORMAT_VERSION})")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    # Imported here, once the garbage collector has been slowed down.
    from flows.commands import data, dispatch, questions, review, runs, undo
    from flows.commands.options import Commands

    parser = argparse.ArgumentParser(
        prog="wacc",
        description="ANEEL's regulatory rate of return, from raw series to the dispatch.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the release and exit")
    commands = Commands(parser)
    for group in (runs, review, data, undo, questions, dispatch):
        group.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # Importing makes no garbage, yet a fifth of its time goes to collecting.
    gc.set_threshold(200_000)
    console.set_encoding()
    arguments = _parser().parse_args(argv)
    if getattr(arguments, "format", None) == "json":
        console.set_encoding(is_json=True)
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
        # DuckDB turns a Ctrl-C during a query into a plain RuntimeError, told only by its own text.
        if isinstance(error, RuntimeError) and str(error) != "Query interrupted":
            raise
        console.progress("wacc: interrupted. What was stored is whole; run again to go on.")
        return 130
