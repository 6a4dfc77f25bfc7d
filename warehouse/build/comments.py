"""The meaning of every table, column and macro, from the headers in the SQL files to COMMENTs."""

import re
import tomllib

from duckdb import DuckDBPyConnection

from transforms import models
from transforms.tables import literal

_HEADER = re.compile(r"/\* (table|macro) (\w+)(?: like (\w+))?: (.*?)\s*\*/", re.DOTALL)


def apply(connection: DuckDBPyConnection) -> None:
    """A header is `/* table NAME: meaning`, then one `column: meaning` a line, then `*/`.

    With `NAME like OTHER`, a column that it does not describe means what it means in OTHER.
    """
    shared = tomllib.loads((models.SQL_FOLDER / "columns.toml").read_text(encoding="utf-8"))
    texts = [models.macros("formulas"), *(model.text for model in models.models().values())]
    headers = [(*head, body.splitlines()) for *head, body in _HEADER.findall("\n".join(texts))]
    own = {
        name: dict(line.split(": ", 1) for line in lines[1:])
        for kind, name, _, lines in headers
        if kind == "table"
    }
    query = """
        SELECT table_name, list(column_name) FROM duckdb_columns()
        WHERE database_name = current_database() GROUP BY ALL
    """
    columns = dict(connection.execute(query).fetchall())
    statements = []
    for kind, name, like, lines in headers:
        statements.append(f"COMMENT ON {kind} {name} IS {literal(lines[0])}")
        meanings = shared | own.get(like, {}) | own.get(name, {})
        for column in columns[name] if kind == "table" else ():
            statements.append(f'COMMENT ON COLUMN {name}."{column}" IS {literal(meanings[column])}')
    connection.execute(";".join(statements))
