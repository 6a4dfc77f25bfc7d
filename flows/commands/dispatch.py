"""Dispatch: its report, its seal, and the checks on it.

The renderers are imported late, so that the other commands start without them.
"""

import re
from argparse import Namespace
from pathlib import Path

from flows import console
from flows.commands.common import (
    check_not_sealed,
    emit,
    folder_of,
    method_of,
    reason_of,
    warehouse_of,
    warn_if_stale,
)
from flows.commands.options import Commands
from ingest.errors import UsageError, WaccError, unknown
from transforms import catalog
from transforms.catalog import Method
from warehouse import output, revisions
from warehouse.publication import diff as comparing
from warehouse.publication import verify as verifying
from warehouse.questions import findings
from warehouse.questions.whatif import split


def _yearly_method(arguments: Namespace) -> Method:
    method = method_of(arguments)
    if not method.is_rolling:
        valid = ", ".join(each.name for each in catalog.rolling_methods())
        raise UsageError(
            f"{method.name} is one past determination, with no yearly dispatch: "
            f"see `wacc explain`. `wacc {arguments.command}` is for {valid}."
        )
    return method


def report(arguments: Namespace) -> None:
    from warehouse.report.files import default_folder, write_report

    folder, method = folder_of(arguments), _yearly_method(arguments)
    year = arguments.year
    out = Path(arguments.out).resolve() if arguments.out else default_folder(folder, method, year)
    check_not_sealed(folder, out)
    with warehouse_of(arguments) as database:
        with console.step("Writing the report") as step:
            step.say("Writing the report...")
            written = write_report(database, method, year, out)
        for finding in database.blocking(method, year):
            console.progress(findings.line(finding))
    print("\n".join(map(str, written)))


def _accepted(texts: list[str]) -> dict[str, str]:
    messages = catalog.messages().items()
    valid = sorted({each.get("code", key) for key, each in messages if each.get("blocking")})
    reasons = {}
    for code, reason in (split(text, "--accept", "CODE=REASON") for text in texts):
        if code not in valid:
            raise unknown("blocking finding", code, valid)
        reasons[code] = reason_of(reason, f"--accept {code}")
    return reasons


def publish(arguments: Namespace) -> None:
    from warehouse.publication import seal

    reason = None if arguments.rectify is None else reason_of(arguments.rectify, "--rectify")
    folder, method = folder_of(arguments), _yearly_method(arguments)
    accepted = _accepted(arguments.accept)
    with folder.writing(console.progress), console.step("Sealing") as step:
        sealed = seal.publish(folder, method, arguments.year, reason, step.say, accepted)
    manifest = revisions.manifest(sealed.path)
    rate = output.figure("wacc_after_tax", manifest["result"]["wacc_after_tax"], 4)
    verb = "Sealed" if sealed.is_new else "Nothing to do: the same result is sealed as"
    print(f"{verb} revision {manifest['revision']} of {arguments.year}, {rate} after tax")
    result = manifest["result"]
    if result.get("settled_years"):
        print(f"Settled reference years: {result['settled_years']}, by {result['settled_by']}")
    if result.get("caveat"):
        print(result["caveat"])
    for code, why in manifest.get("accepted", {}).items():
        print(f"Accepted {code}: {why}")
    for code in sorted(accepted.keys() - manifest.get("accepted", {}).keys()):
        console.progress(f"--accept {code} was not needed, and is not in the seal.")
    print(
        f"{sealed.path}\nSeal (SHA-256 of {revisions.CHECKSUMS}): {revisions.seal_of(sealed.path)}"
    )


def verify(arguments: Namespace) -> None:
    """A year stands for all of its revisions."""
    folder, method, name = folder_of(arguments), _yearly_method(arguments), arguments.publication
    if re.fullmatch(r"\d{4}", name):
        year_home = comparing.publication_named(folder, method, f"{name}@latest").parent
        paths = list(revisions.numbered(year_home).values())
    else:
        path = comparing.publication_named(folder, method, name)
        paths = list(revisions.numbered(path).values()) or [path]
    rows, problems = [], []
    for path in paths:
        console.progress(f"Checking {path}...")
        try:
            rows.append(verifying.verify(path))
        except WaccError as error:
            problems.append(str(error))
    text = "\n".join(
        f"Verified {row['application_year']}@r{row['revision']}: every file matches, and the "
        f"inputs give {output.figure('wacc_after_tax', row['wacc_after_tax'], 4)} "
        f"{row['agreement']}.\nSeal: {row['seal']}"
        + (f"\nAccepted {row['accepted']}" if row["accepted"] else "")
        + (f"\n{row['caveat']}" if row["caveat"] else "")
        for row in rows
    )
    if rows:
        emit(arguments, output.Answer(rows, text))
    if problems:
        raise WaccError("\n".join(problems))


def diff(arguments: Namespace) -> None:
    folder = folder_of(arguments)
    warn_if_stale(folder)
    method = _yearly_method(arguments)
    emit(arguments, comparing.diff(folder, method, arguments.first, arguments.second))


def register(commands: Commands) -> None:
    sub = commands.add(report, "write the annex, workbook and page", "year", "method")
    sub.add_argument("--out", metavar="DIR", help="default: under reports/ in the data folder")
    sub = commands.add(publish, "seal a computed year", "year", "method")
    sub.add_argument(
        "--rectify", metavar="REASON", help="seal a different result as a new revision"
    )
    summary = "seal in spite of a blocking finding; the reason goes into the seal and the annex"
    sub.add_argument("--accept", action="append", default=[], metavar="CODE=REASON", help=summary)
    sub = commands.add(verify, "check a publication and recompute it", "method", "format")
    sub.add_argument("publication", metavar="YEAR|YEAR@rN|FOLDER")
    sub = commands.add(diff, "what changed between two rates", "method", "format")
    sub.add_argument(
        "first", metavar="A", help="YEAR (today's data), YEAR@rN, YEAR@latest or FOLDER"
    )
    sub.add_argument("second", metavar="B", help="the same, or today")
