"""Dispatch: its report, its seal, and the checks on it.

The renderers are imported late, so that the other commands start without them.
"""

import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from flows import console
from flows.commands.common import (
    emit,
    folder_of,
    method_of,
    read_option,
    reason_of,
    tables_for,
    warehouse_of,
)
from flows.commands.options import Commands
from flows.steps import reports
from ingest.errors import UsageError, WaccError, unknown
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.tables.columns import Day
from ingest.translation import tr
from transforms import catalog, citations
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.changes import current
from warehouse.changes import update as changing
from warehouse.database import Database, Row
from warehouse.questions import findings, movement
from warehouse.questions.settings import split
from warehouse.seals import checksums, public, records, revisions
from warehouse.seals.guard import check_free_to_write
from warehouse.seals.revisions import Revision

if TYPE_CHECKING:
    from warehouse.report.letterhead import Letterhead
    from warehouse.sealing.seal import Sealed


def _yearly_method(arguments: Namespace) -> Method:
    method = method_of(arguments)
    method.require_yearly()
    return method


def _write_report(arguments: Namespace, method: Method | None, named: str | None) -> None:
    folder, year = folder_of(arguments), int(arguments.year)
    methods = [method] if method else catalog.dispatch_methods(year)
    scope = method.name if method else revisions.DISPATCH
    out = Path(named).resolve() if named else revisions.reports_folder(folder, scope, year)
    check_free_to_write(folder, out)
    with (
        tables_for(arguments, method, arguments.year)
        if method
        else warehouse_of(arguments) as database
    ):
        with console.step(tr("Writing the report")) as step:
            step.say(tr("Writing the report..."))
            written = reports.write_year(folder, database, methods, year, out, console.progress)
            if not method:
                letterhead = reports.letterhead_of(folder, lambda _: None)
                written += reports.write_texts(folder, database, year, letterhead, console.progress)
        blocking = (row for each in methods for row in database.blocking(each, year))
        for line in dict.fromkeys(map(findings.line, blocking)):
            console.progress(line)
        if not method and not sys.stderr.isatty():  # nobody is watching
            from flows.steps import alarm

            alarm.send(
                tr("the draft of {year} is ready", year=year),
                reports.draft_text(folder, database, year),
            )
    print("\n".join(map(str, written)))


def report(arguments: Namespace) -> None:
    _write_report(arguments, _yearly_method(arguments), arguments.out)


def _accepted(texts: list[str]) -> dict[str, str]:
    messages = catalog.messages().items()
    valid = sorted({each.get("code", key) for key, each in messages if each.get("blocking")})
    reasons = {}
    for code, reason in (split(text, "--accept", "CODE=REASON") for text in texts):
        if code not in valid:
            raise unknown(tr("blocking finding"), code, valid)
        reasons[code] = reason_of(reason, f"--accept {code}")
    return reasons


def _seal(arguments: Namespace, method: Method | None) -> None:
    from warehouse.sealing import seal

    folder, year = folder_of(arguments), arguments.year
    wish = seal.Wish(
        method,
        year,
        None if arguments.rectify is None else reason_of(arguments.rectify, "--rectify"),
        _accepted(arguments.accept),
        read_option(Day(), arguments.starts, "--from"),
        arguments.period and tuple(read_option(Day(), day, "--period") for day in arguments.period),
    )
    letterhead = reports.letterhead_of(folder, console.progress)
    current.require_folder(folder)
    with changing.updating(folder, console.progress) as update:
        before = update.before
        with console.step(tr("Sealing")) as step:
            sealed = seal.publish(update, wish, step.say, letterhead)
            after = update.commit("build")
            public.bring_up_to_date(update.transaction, console.progress, also_mend=year)
        _say_sealed(sealed, dict(wish.accepted), movement.days(before, after))
        if not method:
            _say_what_to_sign(folder, after, sealed.revision, letterhead)
    _say_what_is_public(folder, sealed.revision)
    print(sealed.revision.path)
    print(
        tr(
            "Seal (SHA-256 of {checksums}): {path}",
            checksums=checksums.CHECKSUMS,
            path=sealed.revision.seal,
        )
    )


def _say_sealed(sealed: "Sealed", accepted: dict[str, str], changed_days: str) -> None:
    verb = tr("Sealed") if sealed.is_new else tr("Nothing to do: the same result is sealed as")
    for name, part in revisions.segments(revisions.manifest(sealed.revision.path)).items():
        result = part["result"]
        after, before = (output.figure(n, result[n]) for n in RATES)
        exact = output.figure("wacc_after_tax", result["wacc_after_tax"], 4)
        print(
            tr(
                "{verb} revision {revision} of {year}, {exact} after tax\n  {name} prints {after} "
                "after tax and {before} before tax",
                verb=verb,
                revision=part["revision"],
                year=sealed.revision.year,
                exact=exact,
                name=catalog.method_named(name).title_word,
                after=after,
                before=before,
            )
        )
        if result.get("settled_years"):
            print(
                tr(
                    "  Settled reference years: {settled_years}, by {settled_by}",
                    settled_years=result["settled_years"],
                    settled_by=citations.readable(result["settled_by"]),
                )
            )
        if result.get("caveat"):
            print(f"  {catalog.method_named(name).caveat}")
        for code, why in part.get("accepted", {}).items():
            accepted.pop(code, None)
            print(tr("  Accepted {code}: {why}", code=code, why=why))
    for code in sorted(accepted):
        console.progress(tr("--accept {code} was not needed, and is not in the seal.", code=code))
    for block in filter(None, (sealed.comparison, changed_days)):
        print(f"\n{block}\n")
    for place in sealed.resting_on_old:
        print(
            tr(
                "{place} rests on the revision that this one replaces. It stays as it was sealed.",
                place=place,
            )
        )


def _say_what_to_sign(
    folder: DataFolder, database: Database, revision: Revision, letterhead: "Letterhead | None"
) -> None:
    publication, year = revision.path, revision.year
    try:
        drafts = reports.write_texts(folder, database, year, letterhead, console.progress)
    except WaccError as error:
        raise WaccError(
            tr(
                "{publication} is sealed, but the despacho and the note were not written: {error} "
                "To write them, run `wacc dispatch {year}` again.",
                publication=publication,
                error=error,
                year=year,
            )
        ) from None
    print(tr("To finish and sign:"), *(f"  {path}" for path in drafts), sep="\n")


def _say_what_is_public(folder: DataFolder, revision: Revision) -> None:
    if public.public_files(revision.path):
        print(tr("For the public process, exactly the files in:"))
        print(f"  {public.place_of(folder, revision)}")
    else:
        print(
            tr(
                "An earlier release made this seal, and its workbooks hold vendors' prices and "
                "local paths. To get files that may be published, withdraw {name} and seal again.",
                name=revision.name,
            )
        )


def publish(arguments: Namespace) -> None:
    _seal(arguments, _yearly_method(arguments))


def dispatch(arguments: Namespace) -> None:
    if not arguments.draft:
        _seal(arguments, None)
    elif arguments.accept or arguments.rectify is not None or arguments.starts or arguments.period:
        raise UsageError(
            tr("--draft seals nothing, so it takes no --accept, --rectify, --from or --period")
        )
    else:
        _write_report(arguments, None, None)


def _verified(row: Row) -> str:
    lines = [
        tr(
            "Verified {application_year}@r{revision} of {method}: every file matches, and the "
            "inputs give {figure} {agreement}.",
            application_year=row["application_year"],
            revision=row["revision"],
            method=catalog.method_named(row["method"]).title_word,
            figure=output.figure("wacc_after_tax", row["wacc_after_tax"], 4),
            agreement=row["agreement"],
        ),
        tr("Seal: {seal}", seal=row["seal"]),
        ""
        if row["is_whole_seal"]
        else tr(
            "These are the seal's public files, so the rate was calculated from its parameters. "
            "Only the whole seal can show that those follow from the raw series."
        ),
        row["accepted"] and tr("Accepted {accepted}", accepted=row["accepted"]),
        row["caveat"] and catalog.method_named(row["method"]).caveat,
        row["rests_on"] and tr("It rests on {rests_on}.", rests_on=row["rests_on"]),
        row["rectified"]
        and tr("Since it was sealed, {rectified} has been rectified.", rectified=row["rectified"]),
        row["withdrawn"]
        and tr("It is withdrawn, and so not in force: {withdrawn}", withdrawn=row["withdrawn"]),
        row["rests_on_withdrawn"]
        and tr(
            "{rests_on_withdrawn} has since been withdrawn.",
            rests_on_withdrawn=row["rests_on_withdrawn"],
        ),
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
    from warehouse.sealing import verify as verifying

    folder, method = folder_of(arguments), _yearly_method(arguments)
    changing.migrate(folder, console.progress)
    transaction = Transaction(folder)
    transaction.do(*records.unlogged(folder, transaction.state))
    every = revisions.every(transaction)
    rows, problems = [], []
    for path in revisions.named(transaction, method.name, arguments.publication):
        console.progress(tr("Checking {path}...", path=path))
        try:
            found = verifying.verify(path)
        except WaccError as error:
            problems.append(str(error))
            continue
        problems += [f"{path}: {r.faults[0]}" for r in every if r.path == path and r.is_replaced]
        for remark in verifying.read_otherwise(path):
            console.progress(
                tr(
                    "Today's reader would read a sealed file otherwise, which changes no sealed "
                    "figure: {remark}",
                    remark=remark,
                )
            )
        for row in found:
            if not arguments.method or row["method"] == method.name or len(found) == 1:
                rows.append(row | _standing(every, path, row["rests_on"]))
    if rows:
        emit(arguments, output.Answer(rows, "\n".join(map(_verified, rows))))
    if problems:
        raise WaccError("\n".join(problems))


def diff(arguments: Namespace) -> None:
    from warehouse.sealing import diff as comparing

    folder, method = folder_of(arguments), _yearly_method(arguments)
    emit(
        arguments,
        comparing.diff(folder, method, arguments.first, arguments.second, console.progress),
    )


def register(commands: Commands) -> None:
    sub = commands.add(
        report,
        tr("write one segment's annex, calculation workbook and page, and seal nothing"),
        "year",
        "version",
        "method",
    )
    sub.add_argument("--out", metavar="DIR", help=tr("default: under reports/ in the data folder"))
    whole = commands.add(
        dispatch,
        tr("fix the year's rates: write the files of both segments, and seal them"),
        "year",
    )
    whole.add_argument("--draft", action="store_true", help=tr("write the files, and seal nothing"))
    for sub in (
        whole,
        commands.add(
            publish, tr("write and seal one segment alone; dispatch does both"), "year", "method"
        ),
    ):
        summary = tr("correct a year that is already sealed, as a new revision")
        sub.add_argument("--rectify", metavar="REASON", help=summary)
        summary = tr("the rectification's first day in force (default: it is retroactive)")
        sub.add_argument("--from", dest="starts", metavar="DATE", help=summary)
        summary = tr("rectify the year's period too")
        sub.add_argument("--period", nargs=2, metavar=("FIRST", "LAST"), help=summary)
        summary = tr(
            "seal in spite of a blocking finding; the reason goes into the seal and the annex"
        )
        sub.add_argument(
            "--accept", action="append", default=[], metavar="CODE=REASON", help=summary
        )
    sub = commands.add(
        verify,
        tr("check that a seal's files are intact, and that they give its rate"),
        "method",
        "format",
    )
    sub.add_argument("publication", metavar="YEAR|YEAR@rN|FOLDER")
    sub = commands.add(diff, tr("explain the difference between two rates"), "method", "format")
    sub.add_argument(
        "first", metavar="A", help=tr("YEAR (today's data), YEAR@rN, YEAR@latest or FOLDER")
    )
    sub.add_argument("second", metavar="B", help=tr("the same, or today"))
