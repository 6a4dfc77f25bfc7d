"""The meaning of every table, column and macro, from the headers in the SQL files to COMMENTs."""

import re
import tomllib
from functools import cache

from duckdb import DuckDBPyConnection

from transforms import models
from transforms.tables import literal

_HEADER = re.compile(r"/\* (table|macro) (\w+)(?: like (\w+))?: (.*?)\s*\*/", re.DOTALL)


@cache
def _shared_meanings() -> dict[str, str]:
    return tomllib.loads((models.SQL_FOLDER / "columns.toml").read_text(encoding="utf-8"))


def _column_meanings(table: str) -> dict[str, str]:
    ((_, _, like, body),) = _HEADER.findall(models.models()[table].text)
    own = dict(line.split(": ", 1) for line in body.splitlines()[1:])
    return (_column_meanings(like) if like else _shared_meanings()) | own


def apply(connection: DuckDBPyConnection, name: str) -> None:
    """Describes a model that is kept, or the formulas.

    A header is `/* table NAME: meaning`, then one `column: meaning` a line, then `*/`. With `NAME
    like OTHER`, a column that it does not describe means what it means in OTHER.
    """
    text = models.script(name) if name == "formulas" else models.models()[name].text
    statements = []
    for kind, described, _, body in _HEADER.findall(text):
        statements.append(f"COMMENT ON {kind} {described} IS {literal(body.splitlines()[0])}")
        if kind == "table":
            meanings = _column_meanings(name)
            for column in connection.table(name).columns:
                statements.append(
                    f'COMMENT ON COLUMN {name}."{column}" IS {literal(meanings[column])}'
                )
    if statements:
        connection.execute(f"BEGIN; {';'.join(statements)}; COMMIT")
