"""Where sealed publications live, and what their manifests say."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from ingest.errors import WaccError
from ingest.store import archive
from ingest.store.folder import DataFolder, check_format, read_json
from transforms.tables import Seals

MANIFEST = "manifest.json"
CHECKSUMS = "SHA256SUMS"


def home(folder: DataFolder, method: str, year: int) -> Path:
    return folder.publications / method / str(year)


def numbered(year_home: Path) -> dict[int, Path]:
    found = (path for path in year_home.glob("r*") if re.fullmatch(r"r\d+", path.name))
    return dict(sorted((int(path.name[1:]), path) for path in found))


def manifest(publication: Path) -> dict[str, Any]:
    content = read_json(publication / MANIFEST)
    if not content:
        raise WaccError(f"{publication} is not a publication: it has no {MANIFEST}.")
    check_format(content.get("format"), publication / MANIFEST)
    return content


def seal_of(publication: Path) -> str:
    return archive.sha256((publication / CHECKSUMS).read_bytes())


def accepted_text(reasons: dict[str, str]) -> str | None:
    return "; ".join(map(": ".join, reasons.items())) or None


def _trusted_manifest(publication: Path) -> dict[str, Any]:
    """A manifest settles later years, so it must still be the one that was sealed."""
    line = f"{archive.file_sha256(publication / MANIFEST)}  {MANIFEST}\n"
    if line.encode() not in (publication / CHECKSUMS).read_bytes():
        raise WaccError(f"{publication / MANIFEST} was altered")
    return manifest(publication)


def seals(folder: DataFolder) -> Seals:
    """A damaged publication keeps its row, without figures: it must not stop a build."""
    rows, figures, accepted = [], [], []
    for year_home in sorted(folder.publications.glob("*/[0-9][0-9][0-9][0-9]")):
        year = {"method": year_home.parent.name, "application_year": int(year_home.name)}
        revisions = numbered(year_home)
        for revision, path in revisions.items():
            row = year | {"revision": revision, "path": path.relative_to(folder.root).as_posix()}
            with suppress(WaccError, KeyError, TypeError, OSError):
                sealed = _trusted_manifest(path)
                rate, reasons = sealed["result"]["wacc_after_tax"], sealed.get("accepted", {})
                row |= {
                    "published_at": sealed["published_at"],
                    "wacc_after_tax": rate,
                    "wacc_before_tax": sealed["result"]["wacc_before_tax"],
                    "reason": sealed["rectification_reason"],
                    "code_version": sealed["code"]["version"],
                    "seal": seal_of(path),
                    "accepted": accepted_text(reasons),
                }
                if revision == max(revisions):
                    # Format 1 settled nothing, so its own parameters are what it rests on.
                    used = sealed.get("yearly_figures", sealed["parameters"])
                    figures += [each | year | {"revision": revision} for each in used]
                    accepted += [
                        year | {"code": code, "reason": reason, "sealed_rate": rate}
                        for code, reason in reasons.items()
                    ]
            rows.append(row)
    return Seals(rows, figures, accepted)
