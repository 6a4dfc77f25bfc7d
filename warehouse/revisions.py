"""Where sealed publications live, and what their manifests say."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from ingest.errors import WaccError
from ingest.store import archive
from ingest.store.folder import DataFolder, check_format, read_json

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


def table_rows(folder: DataFolder) -> list[dict[str, Any]]:
    """A damaged publication keeps its row, without figures: it must not stop a build."""
    rows = []
    for year_home in sorted(folder.publications.glob("*/[0-9][0-9][0-9][0-9]")):
        for revision, path in numbered(year_home).items():
            row = {
                "method": year_home.parent.name,
                "application_year": int(year_home.name),
                "revision": revision,
                "path": path.relative_to(folder.root).as_posix(),
            }
            with suppress(WaccError, KeyError, TypeError, OSError):
                sealed = manifest(path)
                row |= {
                    "published_at": sealed["published_at"],
                    "wacc_after_tax": sealed["result"]["wacc_after_tax"],
                    "wacc_before_tax": sealed["result"]["wacc_before_tax"],
                    "reason": sealed["rectification_reason"],
                    "code_version": sealed["code"]["version"],
                    "seal": seal_of(path),
                }
            rows.append(row)
    return rows
