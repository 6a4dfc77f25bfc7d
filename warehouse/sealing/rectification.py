"""What today's result would change in a seal, and whether it may become a new revision."""

from ingest.errors import WaccError
from ingest.tables.text import first_few
from ingest.translation import tr
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import comparison
from warehouse.sealing import verify
from warehouse.seals import entries, revisions
from warehouse.seals.revisions import Revision

_PLACES_SHOWN = 4
_ROWS_TOLD = 12
# What makes a row of the ledger another row. Its place in a sheet, or its issuer's name, does not.
_COMPARED = {
    "sealed_series": (
        *("reason_code", "issue_date", "maturity_date", "index", "index_share", "spread"),
        *("incentivised", "real_yield"),
    ),
    "sealed_costs": ("issue_date", "term_days", "real_yield", "cost_share"),
}
_ROWS_CALLED = {"sealed_series": "debentures", "sealed_costs": "costs"}

Rates = dict[str, Row]  # by method


def side_by_side(year: int, old: Rates, new: Rates, labels: tuple[str, str]) -> str:
    sides = ({(year, name): rates.get(name, {}) for name in new} for rates in (old, new))
    return comparison.rates_table(comparison.compare(*sides), labels)


def _changed_codes(sealed: list[Row], today: list[Row], columns: tuple[str, ...]) -> list[str]:
    def by_code(rows: list[Row]) -> dict[str, Row]:
        return {row["code"]: {name: row[name] for name in columns} for row in rows}

    old, new = by_code(sealed), by_code(today)
    in_both = old.keys() & new.keys()
    changed = {
        code for code in in_both if verify.differences(old[code], new[code], comparison.SAME)
    }
    return sorted(changed | (old.keys() ^ new.keys()))


def _changed_rows(database: Database, method: Method, year: int) -> list[str]:
    today, changes = entries.rows_of(database, method, year), []
    for table, columns in _COMPARED.items():
        query = f"FROM {table} WHERE method = ? AND application_year = ?"
        sealed = database.rows(query, method.name, year)
        if codes := _changed_codes(sealed, today[table], columns):
            changes.append(
                tr(
                    "{rows_called} that differ: {codes}",
                    rows_called=output.word(_ROWS_CALLED[table]),
                    codes=first_few(codes, _ROWS_TOLD),
                )
            )
    return changes


def _changed_figures(database: Database, method: Method, part: Row) -> list[str]:
    def by_name(figures: list[Row]) -> Row:
        return {f"{row['parameter']}@{row['reference_year']}": row["value"] for row in figures}

    today = database.yearly_figures(method, part["application_year"]).values()
    sealed = part.get("yearly_figures", ())
    return verify.differences(by_name(sealed), by_name([*today]), comparison.SAME)


def changes(database: Database, method: Method, sealed: Revision, rate: Row) -> list[str]:
    """In words. Another document that settles the same figures is no change."""
    assert sealed.manifest
    part = revisions.segments(sealed.manifest)[method.name]
    result = {name: value for name, value in part["result"].items() if isinstance(value, float)}
    figures = verify.differences(result, rate, comparison.SAME)
    figures = figures or _changed_figures(database, method, part)
    return figures + _changed_rows(database, method, sealed.year)


def has_new_confirmations(database: Database, sealed: Revision) -> bool:
    """They change no figure, so they allow a new revision without calling for one."""
    query = (
        "SELECT step, paragraph FROM method_steps WHERE paragraph NOT NULL AND list_contains(?, "
        "method) "
        "EXCEPT SELECT step, paragraph FROM sealed_confirmations WHERE application_year = ?"
    )
    return bool(database.rows(query, sealed.methods, sealed.year))


def require_mere_repair(damaged: Revision, today: Rates) -> None:
    """Sealing a damaged publication again must not change its rate on the way."""

    def shown(rates: Row) -> list[str]:
        return [output.figure(name, rates.get(name), _PLACES_SHOWN) for name in RATES]

    own = {method: rate for method, rate in today.items() if method in damaged.methods}
    if all(shown(damaged.rates.get(method, {})) == shown(rate) for method, rate in own.items()):
        return
    raise WaccError(
        tr(
            "{name} is damaged, and sealing it again would not only repair it: today's data does "
            "not give the rate that it sealed. Nothing was sealed.\n{rates}\nTo keep the sealed "
            "rate, restore {path} from a backup, or take back what has changed and run this "
            "command again. To replace it with today's rate, run `wacc withdraw {name} --reason "
            '"WHY"` and then seal {year} again.',
            name=damaged.name,
            rates=side_by_side(damaged.year, damaged.rates, own, (damaged.name, tr("Today"))),
            path=damaged.path,
            year=damaged.year,
        )
    )
