"""Where sealed publications live, and what their manifests say.

A publication is publications/METHOD/YEAR/rN, or publications/dispatch/YEAR/rN for both segments.
The folder's register lists every seal that it ever held, so that a lost one is missed.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ingest.errors import UsageError, WaccError, unknown
from ingest.store import atomic
from ingest.store.folder import DataFolder, check_format, read_json
from transforms import catalog
from warehouse.seals import checksums

MANIFEST, LEDGER, METHOD_FOLDER = "manifest.json", "ledger.json", "method"
DISPATCH = "dispatch"
_PLACE = re.compile(r"publications/([\w-]+)/(\d{4})/r(\d+)")
Manifest = dict[str, Any]


def manifest(publication: Path) -> Manifest:
    content = read_json(publication / MANIFEST)
    if not content:
        raise WaccError(f"{publication} is not a publication: it has no {MANIFEST}.")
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
    place: str  # relative to the data folder
    scope: str  # a method, or DISPATCH
    year: int
    number: int
    registered_seal: str | None

    @property
    def methods(self) -> list[str]:
        both = [method.name for method in catalog.dispatch_methods(self.year)]
        return both if self.scope == DISPATCH else [self.scope]

    @cached_property
    def seal(self) -> str | None:
        return checksums.seal_of(self.path)

    @property
    def is_replaced(self) -> bool:
        return bool(self.seal and self.registered_seal not in (None, self.seal))

    @cached_property
    def faults(self) -> list[str]:
        other = [f"its seal is not the {self.registered_seal} that was made here"]
        return checksums.altered_files(self.path) or other * self.is_replaced

    @cached_property
    def manifest(self) -> Manifest | None:
        """A manifest settles later years, so it must still be the one that was sealed."""
        if checksums.is_intact(self.path, MANIFEST) and not self.is_replaced:
            with suppress(WaccError):
                return manifest(self.path)
        return None

    @property
    def rests_on(self) -> dict[str, str]:
        return dict((self.manifest or {}).get("rests_on", {}))


def on_disk(folder: DataFolder) -> list[str]:
    places = (p.relative_to(folder.root).as_posix() for p in folder.publications.glob("*/*/r*"))
    return sorted(filter(_PLACE.fullmatch, places))


def every(folder: DataFolder) -> list[Revision]:
    """Oldest first, lost ones too: those in the register, and those that a later one rests on."""

    def listed(expected: dict[str, str]) -> list[Revision]:
        places = filter(None, map(_PLACE.fullmatch, {*on_disk(folder), *expected}))
        return [
            Revision(folder.root / p[0], p[0], p[1], int(p[2]), int(p[3]), expected.get(p[0]))
            for p in places
        ]

    registered = read_json(folder.seal_register)
    cited = {place: seal for each in listed(registered) for place, seal in each.rests_on.items()}
    return sorted(listed(cited | registered), key=lambda each: (each.year, each.number, each.scope))


def of_year(folder: DataFolder, method: str, year: int) -> list[Revision]:
    return [each for each in every(folder) if each.year == year and method in each.methods]


def register(folder: DataFolder, revisions: list[Revision]) -> None:
    """Needs the folder's lock."""
    known = read_json(folder.seal_register)
    new = {r.place: r.seal for r in revisions if r.place not in known and not r.faults}
    if new:
        atomic.write_json(folder.seal_register, known | new)


def named(folder: DataFolder, method: str, name: str) -> list[Path]:
    """YEAR@r2, YEAR@latest or a publication's folder. A year, or its folder, is every revision."""
    if found := re.fullmatch(r"(\d{4})(?:@(\w+))?", name):
        sealed = {f"r{each.number}": each.path for each in of_year(folder, method, int(found[1]))}
        if not sealed:
            raise WaccError(f"{method} {found[1]} has not been published in {folder.root}.")
        paths = list(sealed.values())
        if not found[2]:
            return paths
        if path := (sealed | {"latest": paths[-1]}).get(re.sub(r"^(?=\d)", "r", found[2])):
            return [path]
        raise unknown("revision", found[2], [*sealed, "latest"])
    if Path(name).is_dir():
        inside = (path for path in Path(name).glob("r*") if path.name[1:].isdecimal())
        return sorted(inside, key=lambda path: int(path.name[1:])) or [Path(name)]
    raise UsageError(f"'{name}' is not a year, YEAR@r1, YEAR@latest or a publication's folder")


def superseded(revisions: list[Revision], rests_on: dict[str, str]) -> list[str]:
    """Those of the places in `rests_on` that a later revision has replaced."""
    return [
        old.place
        for old in revisions
        if old.place in rests_on
        and any(
            new.year == old.year and new.number > old.number and {*new.methods} & {*old.methods}
            for new in revisions
        )
    ]
