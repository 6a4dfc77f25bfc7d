"""The meaning of every table, column and macro, from the headers in the SQL files to COMMENTs."""

import re
import tomllib
from collections.abc import Iterable

from duckdb import DuckDBPyConnection

from transforms.engine import SQL_FOLDER, literal

_HEADER = re.compile(r"/\* (table|macro) (\w+): (.*?)\s*\*/", re.DOTALL)


def apply(connection: DuckDBPyConnection, sql_texts: Iterable[str]) -> None:
    """A header is `/* table NAME: meaning`, then one `column: meaning` a line, then `*/`."""
    shared = tomllib.loads((SQL_FOLDER / "columns.toml").read_text(encoding="utf-8"))
    query = """
        SELECT table_name, list(column_name) FROM duckdb_columns()
        WHERE database_name = current_database() GROUP BY ALL
    """
    columns = dict(connection.execute(query).fetchall())
    statements = []
    for kind, name, body in _HEADER.findall("\n".join(sql_texts)):
        meaning, *lines = body.splitlines()
        statements.append(f"COMMENT ON {kind} {name} IS {literal(meaning)}")
        meanings = shared | dict(line.split(": ", 1) for line in lines)
        for column in columns[name] if kind == "table" else ():
            statements.append(f'COMMENT ON COLUMN {name}."{column}" IS {literal(meanings[column])}')
    connection.execute(";".join(statements))
