"""Where sealed publications live, and what their manifests say.

A publication is publications/METHOD/YEAR/rN, or publications/dispatch/YEAR/rN for both segments.
The folder's log names every seal that it ever held, so that a lost one is missed.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ingest.errors import UsageError, WaccError, unknown
from ingest.store import archive
from ingest.store.folder import DataFolder, check_format, read_json
from ingest.store.log import Step
from ingest.store.state import Seal
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import RATES
from warehouse.seals import checksums

MANIFEST, LEDGER, METHOD_FOLDER = "manifest.json", "ledger.json", "method"
DISPATCH = "dispatch"
REPORT_FILES = ("anexo-*", "memoria-*", "relatorio-*", "rates.*")
_PLACE = re.compile(r"publications/([\w-]+)/(\d{4})/r(\d+)")
# The releases up to format 3 shipped ANEEL's dispatches up to this one, so a seal that they made of
# a later year fixes its rate, and one of an earlier year is for practice.
LAST_DISPATCH_BEFORE_FORMAT_4 = 2026
Manifest = dict[str, Any]


def manifest(publication: Path) -> Manifest:
    content = read_json(publication / MANIFEST)
    if not content:
        raise WaccError(
            tr(
                "{publication} is not a publication: it has no {manifest}.",
                publication=publication,
                manifest=MANIFEST,
            )
        )
    check_format(content.get("format"), publication / MANIFEST)
    return content


def segments(content: Manifest) -> dict[str, Manifest]:
    """By method, each as the manifest of a publication of that method alone would have it."""
    parts = content.get("segments") or {content["method"]: {}}
    return {name: content | {"method": name} | part for name, part in parts.items()}


def accepted_text(reasons: dict[str, str]) -> str | None:
    return "; ".join(map(": ".join, reasons.items())) or None


@dataclass
class Revision:
    path: Path
    scope: str  # a method, or DISPATCH
    year: int
    number: int
    record: Seal  # what the log says of it

    @property
    def place(self) -> str:
        return self.record.place

    @property
    def name(self) -> str:
        return f"{self.year}@r{self.number}"

    @property
    def withdrawn(self) -> str | None:
        return self.record.withdrawn

    @property
    def methods(self) -> list[str]:
        both = [method.name for method in catalog.dispatch_methods(self.year)]
        return both if self.scope == DISPATCH else [self.scope]

    @cached_property
    def seal(self) -> str | None:
        return "unwritten" if self.record.unwritten else checksums.seal_of(self.path)

    @property
    def is_replaced(self) -> bool:
        return bool(self.seal and self.record.seal not in (None, self.seal))

    @cached_property
    def faults(self) -> list[str]:
        if not self.record.unwritten and (altered := checksums.altered_files(self.path)):
            return altered
        if self.is_replaced:
            return [
                tr(
                    "its seal is not the {registered_seal} that was made here",
                    registered_seal=self.record.seal,
                )
            ]
        return []

    @cached_property
    def damage(self) -> str | None:
        """A hash of a damaged publication's files, which any further damage changes."""
        if not self.faults:
            return None
        files = checksums.listing(checksums.digests(self.path))
        return archive.sha256(files + str(self.seal).encode())[:12]

    @cached_property
    def manifest(self) -> Manifest | None:
        """A manifest settles later years, so it must still be the one that was sealed."""
        if self.record.unwritten:
            return self.record.unwritten
        if checksums.is_intact(self.path, MANIFEST) and not self.is_replaced:
            with suppress(WaccError):
                return manifest(self.path)
        return None

    @property
    def rests_on(self) -> dict[str, str]:
        return dict((self.manifest or {}).get("rests_on", {}))

    @property
    def fixes_the_rate(self) -> bool:
        """False if ANEEL had already decided the year when it was sealed. A later release that
        ships ANEEL's figures for the year does not change that."""
        stated = (self.manifest or {}).get("binds", self.record.binds)
        return self.year > LAST_DISPATCH_BEFORE_FORMAT_4 if stated is None else bool(stated)

    @property
    def rates(self) -> dict[str, dict[str, float]]:
        """The sealed rates, by method. Empty only if the publication was lost before format 4."""
        if not self.manifest:
            return self.record.rates
        parts = segments(self.manifest)
        return {name: {n: part["result"][n] for n in RATES} for name, part in parts.items()}

    @property
    def period(self) -> dict[str, Any] | None:
        return (self.manifest or {}).get("period", self.record.period)

    @property
    def sealing(self) -> Step:
        """The step that puts it in the log."""
        facts = {"seal": self.record.seal or self.seal, "rates": self.rates, "period": self.period}
        return {"do": "sealed", "place": self.place, "binds": self.fixes_the_rate} | facts


def on_disk(folder: DataFolder) -> list[str]:
    places = (p.relative_to(folder.root).as_posix() for p in folder.publications.glob("*/*/r*"))
    return sorted(filter(_PLACE.fullmatch, places))


def at(folder: DataFolder, record: Seal) -> Revision:
    _, scope, year, number = record.place.split("/")
    return Revision(folder.root / record.place, scope, int(year), int(number[1:]), record)


def every(transaction: Transaction) -> list[Revision]:
    """Oldest first, lost ones too: those in the log, and those that a later one rests on."""

    def revision(record: Seal) -> Revision:
        found: Revision = at(transaction.folder, record)
        key = (record.place, record.seal, record.withdrawn)
        return found if record.unwritten else transaction.seen.setdefault(key, found)

    logged = transaction.state.seals
    cited = (pair for each in logged.values() for pair in revision(each).rests_on.items())
    records = {
        place: Seal(place, seal) for place, seal in cited if _PLACE.fullmatch(place)
    } | logged
    return sorted(map(revision, records.values()), key=lambda r: (r.year, r.number, r.scope))


def in_force(revisions: list[Revision]) -> dict[tuple[str, int], Revision]:
    """By method and year: the latest revision that is not withdrawn."""
    standing = (each for each in revisions if not each.withdrawn)
    return {(name, each.year): each for each in standing for name in each.methods}


def resting_on(revisions: list[Revision], earlier: list[Revision]) -> list[Revision]:
    """The later seals that read their figures and rows from one of `earlier`."""
    places = {each.place for each in earlier}
    return [r for r in revisions if not r.withdrawn and not places.isdisjoint(r.rests_on)]


def named(transaction: Transaction, method: str, name: str) -> list[Path]:
    """YEAR@r2, YEAR@latest or a publication's folder. A year, or its folder, is every revision."""
    if found := re.fullmatch(r"(\d{4})(?:@(\w+))?", name):
        listed = [r for r in every(transaction) if r.year == int(found[1]) and method in r.methods]
        sealed = {f"r{each.number}": each.path for each in listed}
        if not sealed:
            raise WaccError(
                tr(
                    "{method} {found} has not been published in {root}.",
                    method=method,
                    found=found[1],
                    root=transaction.folder.root,
                )
            )
        paths = list(sealed.values())
        if not found[2]:
            return paths
        latest = in_force(listed).get((method, int(found[1])), listed[-1])
        if path := (sealed | {"latest": latest.path}).get(re.sub(r"^(?=\d)", "r", found[2])):
            return [path]
        raise unknown("revision", found[2], [*sealed, "latest"])
    if Path(name).is_dir():
        inside = (path for path in Path(name).glob("r*") if path.name[1:].isdecimal())
        return sorted(inside, key=lambda path: int(path.name[1:])) or [Path(name)]
    raise UsageError(
        tr("'{name}' is not a year, YEAR@r1, YEAR@latest or a publication's folder", name=name)
    )


def superseded(revisions: list[Revision], rests_on: dict[str, str]) -> list[str]:
    """Those of the places in `rests_on` that a later revision has replaced."""
    return [
        old.place
        for old in revisions
        if old.place in rests_on
        and any(
            new.year == old.year and new.number > old.number and {*new.methods} & {*old.methods}
            for new in revisions
            if not new.withdrawn
        )
    ]


def reports_folder(folder: DataFolder, scope: str, year: int) -> Path:
    """Where the drafts and the public files of a method, or of the DISPATCH, go."""
    return folder.reports / ("" if scope == catalog.DEFAULT_METHOD else scope) / str(year)
