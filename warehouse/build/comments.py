"""The meaning of every table, column and macro, from the headers in the SQL files to COMMENTs."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from transforms import models
from transforms.tables import literal

_HEADER = re.compile(r"/\* (table|view|macro) (\w+)(?: like (\w+))?: (.*?)\s*\*/", re.DOTALL)


class Group(NamedTuple):
    """The tables for one kind of reader."""

    title: str
    about: str
    tables: list[str]


@cache
def groups() -> list[Group]:
    declared = tomllib.loads((models.SQL_FOLDER / "readers.toml").read_text(encoding="utf-8"))
    found = [Group(**each) for each in declared["groups"]]
    listed = {name for group in found for name in group.tables}
    found[-1].tables.extend(sorted(set(models.kept()) - listed))
    return found


def meaning(table: str) -> str:
    ((_, _, _, body),) = _HEADER.findall(models.models()[table].text)
    return str(body.splitlines()[0])


@cache
def _shared_meanings() -> dict[str, str]:
    return tomllib.loads((models.SQL_FOLDER / "columns.toml").read_text(encoding="utf-8"))


def _column_meanings(table: str) -> dict[str, str]:
    ((_, _, like, body),) = _HEADER.findall(models.models()[table].text)
    own = dict(line.split(": ", 1) for line in body.splitlines()[1:])
    return (_column_meanings(like) if like else _shared_meanings()) | own


def _about_macros() -> Iterator[str]:
    for _, name, _, body in _HEADER.findall(models.script("formulas")):
        yield f"COMMENT ON MACRO {name} IS {literal(body.splitlines()[0])}"


def _about_table(model: models.Model, columns: list[str]) -> Iterator[str]:
    (group,) = (each for each in groups() if model.name in each.tables)
    comment = f"{group.title}: {meaning(model.name)}"
    yield f"COMMENT ON {model.kind} {model.name} IS {literal(comment)}"
    meanings = _column_meanings(model.name)
    for column in columns:
        yield f'COMMENT ON COLUMN {model.name}."{column}" IS {literal(meanings[column])}'


def apply(connection: DuckDBPyConnection, name: str) -> None:
    """Describes a model that is kept, or the formulas.

    A header is `/* table NAME: meaning`, then one `column: meaning` a line, then `*/`. With `NAME
    like OTHER`, a column that it does not describe means what it means in OTHER.
    """
    if name == "formulas":
        statements = _about_macros()
    elif (model := models.models()[name]).is_kept:
        statements = _about_table(model, connection.table(name).columns)
    else:
        return
    connection.execute(f"BEGIN; {';'.join(statements)}; COMMIT")
