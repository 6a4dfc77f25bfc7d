"""An analyst's own SQL, which can read the warehouse and nothing else."""

import duckdb

from ingest.errors import UsageError, WaccError
from ingest.translation import tr
from warehouse import output
from warehouse.build import comments
from warehouse.database import Database
from warehouse.output import Answer

_READS = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN)


def _distinct(names: list[str]) -> list[str]:
    """A join can repeat a column's name, and a row object would keep only the last."""
    kept: list[str] = []
    for name in names:
        while name in kept:
            name += "_"
        kept.append(name)
    return kept


def starting_points() -> Answer:
    first, *others, _ = comments.groups()
    rows = [{"name": name, "meaning": comments.meaning(name)} for name in first.tables]
    blocks = [
        tr("{title}. {about} Rates are fractions.", title=first.title, about=first.about),
        output.bullets(f"{row['name']}: {row['meaning']}" for row in rows),
        'For example: wacc sql "FROM rate_by_year"',
        tr("docs/data-dictionary.md describes these other tables too:"),
        output.bullets(f"{group.title}: {', '.join(group.tables)}" for group in others),
    ]
    return Answer(rows, "\n\n".join(blocks))


def query(database: Database, sql: str) -> Answer:
    connection = database.connection
    try:
        connection.execute("RESET memory_limit")  # ours is for the calculation
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")
        statements = connection.extract_statements(sql)
        if not statements:
            raise UsageError(tr("the query is empty"))
        # One PIVOT expands to several statements. The file is attached read-only in any case.
        pivots = "pivot" in sql.lower() and ";" not in sql.strip().rstrip(";")
        if not pivots and len(statements) > 1:
            raise UsageError(tr("give one query at a time"))
        if not pivots and statements[0].type not in _READS:
            raise WaccError("`wacc sql` is read-only: it takes a SELECT, and changes nothing.")
        result = connection.execute(sql)
        columns = _distinct([column[0] for column in result.description or ()])
        rows = [dict(zip(columns, values, strict=True)) for values in result.fetchall()]
    except duckdb.Error as error:
        raise WaccError(
            tr("{error}\n`wacc sql` with no query lists the tables.", error=error)
        ) from None
    return Answer(rows, columns=columns)
