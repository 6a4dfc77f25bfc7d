"""The `wacc` command: its groups, and how failures become messages and exit codes."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from flows import console
from ingest.errors import UsageError, WaccError
from ingest.store.folder import FORMAT_VERSION
from ingest.translation import ENGLISH, speaking, tr

# A scheduler may run these. Whoever asks a question or adds a file is there to read the error.
_UNATTENDED = (
    "run",
    "ingest",
    "build",
    "serve",
    "status",
    "verify",
    "report",
    "dispatch",
    "publish",
)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import

        print(
            tr(
                "proret-wacc {version} (data format {format_version})",
                version=version("proret-wacc"),
                format_version=FORMAT_VERSION,
            )
        )
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    # Imported here, once the garbage collector has been slowed down.
    from flows.commands import argparse_words, data, dispatch, questions, review, runs, undo
    from flows.commands.options import Commands

    argparse_words.install()
    parser = argparse.ArgumentParser(
        prog="wacc",
        description=tr("ANEEL's regulatory rate of return, from raw series to the dispatch."),
    )
    parser.add_argument("--version", action=_Version, nargs=0, help=tr("show the release and exit"))
    commands = Commands(parser)
    for group in (runs, review, data, undo, questions, dispatch):
        group.register(commands)
    return parser


def _is_for_a_program(arguments: argparse.Namespace) -> bool:
    """Rows are the same in either language."""
    out = getattr(arguments, "out", None)
    writes_rows = isinstance(out, Path) and out.suffix.lower() != ".docx"
    return writes_rows or getattr(arguments, "format", "table") != "table"


def _failed(arguments: argparse.Namespace, code: int, cause: str = "") -> int:
    if cause:
        console.progress(f"wacc: {cause}")
    if arguments.command in _UNATTENDED and os.environ.get("WACC_NOTIFY"):
        from flows.steps import alarm  # slow to import

        if arguments.command == "serve":
            alarm.service_failed(arguments.data_dir, cause)
        else:
            alarm.failed(f"wacc {arguments.command}", arguments.data_dir, cause)
    return code


def _run(argv: Sequence[str] | None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        with speaking(ENGLISH) if _is_for_a_program(arguments) else nullcontext():
            code = int(arguments.handler(arguments) or 0)
        sys.stdout.flush()
        return _failed(arguments, code) if code else 0
    except WaccError as error:
        return _failed(arguments, 2 if isinstance(error, UsageError) else 1, str(error))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return _failed(arguments, 1, f"{error.filename or 'output'}: {error.strerror or error}")


def main(argv: Sequence[str] | None = None) -> int:
    # Importing makes no garbage, yet a fifth of its time goes to collecting.
    gc.set_threshold(200_000)
    console.set_encoding()
    try:
        return _run(argv)
    except (KeyboardInterrupt, RuntimeError) as error:
        # DuckDB turns a Ctrl-C during a query into a plain RuntimeError, told only by its own text.
        if isinstance(error, RuntimeError) and str(error) != "Query interrupted":
            raise
        console.progress(tr("wacc: interrupted. What was stored is whole; run again to go on."))
        return 130
