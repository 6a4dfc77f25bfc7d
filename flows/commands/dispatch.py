"""Dispatch: its report, its seal, and the checks on it.

The renderers are imported late, so that the other commands start without them.
"""

import sys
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
from flows.steps import reports
from ingest.errors import UsageError, WaccError, unknown
from ingest.store.folder import DataFolder
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Row, open_warehouse
from warehouse.questions import findings
from warehouse.questions.whatif import split
from warehouse.seals import checksums, revisions
from warehouse.seals.revisions import Revision


def _yearly_method(arguments: Namespace) -> Method:
    method = method_of(arguments)
    if not method.is_rolling:
        valid = ", ".join(each.name for each in catalog.rolling_methods())
        raise UsageError(
            f"{method.name} is one past determination, with no yearly dispatch: "
            f"see `wacc explain`. `wacc {arguments.command}` is for {valid}."
        )
    return method


def _write_report(arguments: Namespace, method: Method | None, named: str | None) -> None:
    from warehouse.report.files import default_folder, write_report

    folder, year = folder_of(arguments), arguments.year
    methods = [method] if method else catalog.dispatch_methods(year)
    out = Path(named).resolve() if named else default_folder(folder, method, year)
    check_not_sealed(folder, out)
    with warehouse_of(arguments) as database:
        with console.step("Writing the report") as step:
            step.say("Writing the report...")
            written = write_report(database, methods, year, out, letterhead=folder.letterhead)
            if not method:
                written += reports.write_texts(folder, database, year, console.progress)
        blocking = (row for each in methods for row in database.blocking(each, year))
        for line in dict.fromkeys(map(findings.line, blocking)):
            console.progress(line)
        if not method and not sys.stderr.isatty():  # nobody is watching
            from flows.steps import alarm

            alarm.send(f"the draft of {year} is ready", reports.draft_text(folder, database, year))
    print("\n".join(map(str, written)))


def report(arguments: Namespace) -> None:
    _write_report(arguments, _yearly_method(arguments), arguments.out)


def _accepted(texts: list[str]) -> dict[str, str]:
    messages = catalog.messages().items()
    valid = sorted({each.get("code", key) for key, each in messages if each.get("blocking")})
    reasons = {}
    for code, reason in (split(text, "--accept", "CODE=REASON") for text in texts):
        if code not in valid:
            raise unknown("blocking finding", code, valid)
        reasons[code] = reason_of(reason, f"--accept {code}")
    return reasons


def _seal(arguments: Namespace, method: Method | None) -> None:
    from warehouse.publication import seal

    reason = None if arguments.rectify is None else reason_of(arguments.rectify, "--rectify")
    folder, accepted = folder_of(arguments), _accepted(arguments.accept)
    with folder.writing(console.progress), console.step("Sealing") as step:
        sealed = seal.publish(folder, method, arguments.year, reason, step.say, accepted)
    verb = "Sealed" if sealed.is_new else "Nothing to do: the same result is sealed as"
    for name, part in revisions.segments(revisions.manifest(sealed.path)).items():
        result = part["result"]
        after, before = (output.figure(n, result[n]) for n in ("wacc_after_tax", "wacc_before_tax"))
        exact = output.figure("wacc_after_tax", result["wacc_after_tax"], 4)
        print(
            f"{verb} revision {part['revision']} of {arguments.year}, {exact} after tax\n"
            f"  {name} prints {after} after tax and {before} before tax"
        )
        if result.get("settled_years"):
            print(
                f"  Settled reference years: {result['settled_years']}, by {result['settled_by']}"
            )
        if result.get("caveat"):
            print(f"  {result['caveat']}")
        for code, why in part.get("accepted", {}).items():
            accepted.pop(code, None)
            print(f"  Accepted {code}: {why}")
    for code in sorted(accepted):
        console.progress(f"--accept {code} was not needed, and is not in the seal.")
    if sealed.comparison:
        print(f"\n{sealed.comparison}\n")
    for place in sealed.resting_on_old:
        print(f"{place} rests on the revision that this one replaces. It stays as it was sealed.")
    seal_text = f"Seal (SHA-256 of {checksums.CHECKSUMS}): {checksums.seal_of(sealed.path)}"
    if not method:
        _say_what_to_sign(folder, sealed.path, arguments.year)
    print(f"{sealed.path}\n{seal_text}")


def _say_what_to_sign(folder: DataFolder, publication: Path, year: int) -> None:
    try:
        with open_warehouse(folder) as database:
            drafts = reports.write_texts(folder, database, year, console.progress)
    except WaccError as error:
        raise WaccError(
            f"{publication} is sealed, but the despacho and the note were not written: {error} "
            f"To write them, run `wacc dispatch {year}` again."
        ) from None
    public = sorted(path.name for path in publication.iterdir() if _is_public(path))
    print("To finish and sign:", *(f"  {path}" for path in drafts), sep="\n")
    print("With them, these files of the seal belong in the public process:")
    print(output.bullets([", ".join(public)]))
    print("Its folder raw does not: it holds the vendors' prices, which are not ours to publish.")


def _is_public(path: Path) -> bool:
    return path.suffix in (".docx", ".xlsx", ".html") or path.stem in ("rates", checksums.CHECKSUMS)


def publish(arguments: Namespace) -> None:
    _seal(arguments, _yearly_method(arguments))


def dispatch(arguments: Namespace) -> None:
    if not arguments.draft:
        _seal(arguments, None)
    elif arguments.accept or arguments.rectify is not None:
        raise UsageError("--draft seals nothing, so it takes neither --accept nor --rectify")
    else:
        _write_report(arguments, None, None)


def _verified(row: Row) -> str:
    lines = [
        f"Verified {row['application_year']}@r{row['revision']} of {row['method']}: every file "
        f"matches, and the inputs give {output.figure('wacc_after_tax', row['wacc_after_tax'], 4)} "
        f"{row['agreement']}.",
        f"Seal: {row['seal']}",
        row["accepted"] and f"Accepted {row['accepted']}",
        row["caveat"],
        row["rests_on"] and f"It rests on {row['rests_on']}.",
        row["rectified"] and f"Since it was sealed, {row['rectified']} has been rectified.",
        row["withdrawn"] and f"It is withdrawn, and so not in force: {row['withdrawn']}",
        row["rests_on_withdrawn"] and f"{row['rests_on_withdrawn']} has since been withdrawn.",
    ]
    return "\n".join(filter(None, lines))


def _standing(every: list[Revision], path: Path, rests_on: dict[str, str]) -> Row:
    """What has happened in this data folder to a publication, and to those that it rests on."""
    withdrawn = [each for each in every if each.withdrawn]
    told = {
        "rests_on": [*rests_on],
        "rectified": revisions.superseded(every, rests_on),
        "withdrawn": [str(each.withdrawn) for each in withdrawn if each.path == path.resolve()],
        "rests_on_withdrawn": [each.place for each in withdrawn if each.place in rests_on],
    }
    return {key: ", ".join(each) or None for key, each in told.items()}


def verify(arguments: Namespace) -> None:
    """A year stands for all of its revisions."""
    from warehouse.publication import verify as verifying

    folder, method = folder_of(arguments), _yearly_method(arguments)
    every = revisions.every(folder)
    rows, problems = [], []
    for path in revisions.named(folder, method.name, arguments.publication):
        console.progress(f"Checking {path}...")
        try:
            found = verifying.verify(path)
        except WaccError as error:
            problems.append(str(error))
            continue
        problems += [f"{path}: {r.faults[0]}" for r in every if r.path == path and r.is_replaced]
        for row in found:
            if not arguments.method or row["method"] == method.name or len(found) == 1:
                rows.append(row | _standing(every, path, row["rests_on"]))
    if rows:
        emit(arguments, output.Answer(rows, "\n".join(map(_verified, rows))))
    if problems:
        raise WaccError("\n".join(problems))


def diff(arguments: Namespace) -> None:
    from warehouse.publication import diff as comparing

    folder = folder_of(arguments)
    warn_if_stale(folder)
    method = _yearly_method(arguments)
    emit(arguments, comparing.diff(folder, method, arguments.first, arguments.second))


def register(commands: Commands) -> None:
    sub = commands.add(
        report,
        "write one segment's annex, calculation workbook and page, and seal nothing",
        "year",
        "method",
    )
    sub.add_argument("--out", metavar="DIR", help="default: under reports/ in the data folder")
    whole = commands.add(
        dispatch, "fix the year's rates: write the files of both segments, and seal them", "year"
    )
    whole.add_argument("--draft", action="store_true", help="write the files, and seal nothing")
    for sub in (
        whole,
        commands.add(
            publish, "write and seal one segment alone; dispatch does both", "year", "method"
        ),
    ):
        summary = "correct a year that is already sealed, as a new revision"
        sub.add_argument("--rectify", metavar="REASON", help=summary)
        summary = "seal in spite of a blocking finding; the reason goes into the seal and the annex"
        sub.add_argument(
            "--accept", action="append", default=[], metavar="CODE=REASON", help=summary
        )
    sub = commands.add(
        verify,
        "check that a seal's files are intact, and that they give its rate",
        "method",
        "format",
    )
    sub.add_argument("publication", metavar="YEAR|YEAR@rN|FOLDER")
    sub = commands.add(diff, "explain the difference between two rates", "method", "format")
    sub.add_argument(
        "first", metavar="A", help="YEAR (today's data), YEAR@rN, YEAR@latest or FOLDER"
    )
    sub.add_argument("second", metavar="B", help="the same, or today")
