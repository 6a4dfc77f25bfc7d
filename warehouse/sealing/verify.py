"""Checking a publication: each file against its hash, and the rate against the sealed inputs."""

import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ingest.errors import BadInput, WaccError
from ingest.store.archive import Archive
from ingest.translation import joined, tr
from transforms.catalog import Method
from warehouse import output
from warehouse.build import builds, sealed
from warehouse.database import Database, Row, scratch
from warehouse.sealing import parameters
from warehouse.seals import checksums, public, revisions

# With other library versions, or another processor, the last bits may differ.
ELSEWHERE_TOLERANCE = 1e-10


@cache
def code_versions() -> Row:
    return {
        "version": version("proret-wacc"),
        "sha256": builds.code_digest(),
        "platform": f"{platform.system()} {platform.machine()}",
        "libraries": {name: version(name) for name in ("duckdb", "pandas", "pyarrow")},
    }


def differences(then: Row, now: Row, tolerance: float) -> list[str]:
    def same(left: object, right: object) -> bool:
        if isinstance(left, float) and isinstance(right, float):
            return abs(left - right) <= tolerance
        return left == right

    return [
        tr("{name}: sealed {value}, now {now}", name=name, value=value, now=now.get(name))
        for name, value in then.items()
        if not same(value, now.get(name))
    ]


def _problems(database: Database, method: Method, part: Row, tolerance: float) -> list[str]:
    year = part["application_year"]
    problems = differences(part["result"], database.rate(method, year) or {}, tolerance)
    for table, figures in (
        ("parameters", database.parameters(method, year)),
        ("yearly_figures", database.yearly_figures(method, year)),
    ):
        for row in part.get(table, ()):
            label = f"{row['parameter']}@{row['reference_year']}"
            now = figures.get((row["reference_year"], row["parameter"]), {}).get("value")
            problems += differences({label: row["value"]}, {label: now}, tolerance)
    return problems


def _row(publication: Path, stated: Row, result: Row, rate: Row, tolerance: float) -> Row:
    figures = {name: value for name, value in result.items() if isinstance(value, float)}
    is_identical = not differences(figures, rate, 0.0)
    return {
        "method": result["method"],
        "application_year": stated["application_year"],
        "revision": stated["revision"],
        "wacc_after_tax": rate["wacc_after_tax"],
        "agreement": tr("to the last bit")
        if is_identical
        else tr("within {tolerance:g}", tolerance=tolerance),
        "seal": checksums.seal_of(publication),
        "accepted": revisions.accepted_text(stated.get("accepted", {})),
        "settled_years": result.get("settled_years"),
        "caveat": result.get("caveat"),
        "rests_on": stated.get("rests_on", {}),
        "is_whole_seal": "inputs" in stated,
    }


def _other_result(publication: Path, method: str, problems: list[str], more: str = "") -> WaccError:
    return WaccError(
        tr(
            "{publication}: the sealed inputs do not give the sealed result of "
            "{name}:\n{problems}{value}",
            publication=publication,
            name=method,
            problems=output.bullets(problems),
            value=more,
        )
    )


def _verify_public(publication: Path) -> list[Row]:
    checksums.require_none(publication, public.faults(publication))
    stated, rows = parameters.read(publication), []
    for name, rate in parameters.rates_from(stated).items():
        result = stated["results"][name]
        figures = {key: value for key, value in result.items() if isinstance(value, float)}
        if problems := differences(figures, rate, ELSEWHERE_TOLERANCE):
            raise _other_result(publication, name, problems)
        rows.append(_row(publication, stated, result, rate, ELSEWHERE_TOLERANCE))
    return rows


def verify(publication: Path) -> list[Row]:
    """A seal, or its public files alone. One row for each segment. Raises `WaccError`, naming each
    altered file or each figure that comes out otherwise."""
    if public.is_public_folder(publication):
        return _verify_public(publication)
    rows, manifest = [], sealed.checked_manifest(publication)
    with scratch() as nothing:
        database = nothing.calculate(sealed.inputs(publication, manifest))
        methods = {each.name: each for each in database.inputs.methods}
        year, sealed_code, code = manifest["application_year"], manifest["code"], code_versions()
        exact = all(sealed_code[key] == code[key] for key in ("sha256", "libraries", "platform"))
        tolerance = 0.0 if exact else ELSEWHERE_TOLERANCE
        for name, part in revisions.segments(manifest).items():
            if problems := _problems(database, methods[name], part, tolerance):
                other = tr(
                    "\nIt was sealed with other code or libraries: {sealed_code}.",
                    sealed_code=sealed_code,
                )
                raise _other_result(publication, name, problems, "" if exact else other)
            rate = database.rate(methods[name], year) or {}
            rows.append(_row(publication, part, rate | part["result"], rate, tolerance))
    return rows


def read_otherwise(publication: Path) -> list[str]:
    """The raw files of a seal from which today's readers would not get the rows that it holds."""
    from ingest.landing import land  # slow to import
    from ingest.registry import SOURCES

    archive, found = Archive(publication / "raw"), list[str]()
    for file in (each for each in archive.records() if each.parquet):
        try:
            changes = land.read_otherwise(archive, SOURCES[file.source], file)
            found += [joined(": ", [file.label, changes.text])] if changes else []
        except BadInput as error:
            found.append(joined(": ", [file.label, error]))
    return found
