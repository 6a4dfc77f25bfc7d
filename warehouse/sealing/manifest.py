"""What a seal's manifest says, and what a what-if takes it to say."""

from collections.abc import Mapping

from ingest.store.archive import now
from ingest.store.folder import FORMAT_VERSION
from ingest.store.log import Step
from transforms.catalog import Method
from warehouse.database import Database, Row
from warehouse.report.content import Sealing
from warehouse.sealing import verify
from warehouse.seals import entries, revisions


def _figures(database: Database, method: Method, year: int) -> Row:
    """What later years read of one segment's manifest."""
    return {
        "result": database.rate_to_seal(method, year),
        "rules": database.dated_rules(method),
        "yearly_figures": entries.figures_to_seal(database, method, year),
    }


def heading(scope: str, year: int, edition: Sealing) -> Row:
    return {
        "format": FORMAT_VERSION,
        "method": scope,
        "application_year": year,
        "revision": edition.revision,
        "published_at": now(),
        "rectification_reason": edition.rectifies,
        "binds": edition.fixes_the_rate,
        "period": edition.period,
        "code": verify.code_versions(),
    }


def unwritten(database: Database, methods: list[Method], year: int) -> Step:
    """The step that would seal the year as it stands, with what its files would tell later
    years."""
    query = "SELECT coalesce(max(revision), 0) + 1 FROM publications WHERE application_year = ?"
    (number,) = database.column(query, year)
    parts = {
        each.name: _figures(database, each, year) | {"added": entries.rows_of(database, each, year)}
        for each in methods
    }
    manifest = heading(revisions.DISPATCH, year, Sealing(number, None, {})) | {"segments": parts}
    return {
        "do": "sealed",
        "place": f"publications/dispatch/{year}/r{number}",
        "unwritten": manifest,
    }


def of_segment(database: Database, method: Method, year: int, accepted: Mapping[str, str]) -> Row:
    reasons: dict[str, set[str]] = {}
    for row in database.blocking(method, year):
        reasons.setdefault(row["code"], set()).add(accepted.get(row["code"]) or row["accepted"])
    return {
        "accepted": {code: "; ".join(sorted(each)) for code, each in reasons.items()},
        "accepted_rows": {
            code: [row["row_key"] for row in database.ask("justified_rows", code=code, year=year)]
            for code in reasons
        },
        **_figures(database, method, year),
        "parameters": list(database.parameters(method, year).values()),
        "hand_entries": database.hand_entries(method, year),
        "findings": [row["message"] for row in database.findings(method, year)],
    }
