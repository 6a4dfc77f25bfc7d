"""The data dictionary, written from the warehouse's own comments: `make docs`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ingest.store.datasets import DATASETS
from ingest.store.folder import DataFolder
from warehouse.build import comments
from warehouse.changes import current
from warehouse.database import Database

_INTRODUCTION = """# Data dictionary

This page describes the views, tables and macros of `warehouse.duckdb`, grouped by who needs them.
Its other tables, whose comments start with "Internals", may change in any release.
[Concepts](concepts.md) defines the terms. Rates are fractions, so 0.08 is 8%.

`make docs` writes it from the headers of the SQL files. The same comments are in the DuckDB file,
where any client can read them from `duckdb_views()`, `duckdb_tables()` and `duckdb_columns()`.
"""
_LANDED = """## Landed files

Each folder of `landed/` has one Parquet file for each stored file, which we call a snapshot. A
folder opens as one table, as in `pandas.read_parquet("data/landed/ntnb")`, and each row has its
`snapshot_id`.

Snapshots overlap, and a withdrawn one stays there. Where several have the same row, the warehouse
takes the snapshot with the newest content, then the last added by hand, then the last fetched.
[Sources](sources.md) has the exceptions for prices and debentures. Of an analyst's table, it
has the whole tables that were given, without the rows that were changed since.
To skip all that, read the warehouse or `exports/`.
"""
_HERE = "database_name = current_database()"


def _table(database: Database, name: str) -> Iterator[str]:
    yield f"### {name}\n\n{comments.meaning(name)}\n"
    yield "| Column | Type | Meaning |\n|---|---|---|"
    columns = f"FROM duckdb_columns() WHERE {_HERE} AND table_name = ? ORDER BY column_index"
    for column in database.rows(columns, name):
        yield f"| `{column['column_name']}` | {column['data_type']} | {column['comment']} |"
    yield ""


def _landed() -> Iterator[str]:
    yield _LANDED
    yield "| Folder | A row is known by | Columns |\n|---|---|---|"
    for name, dataset in sorted(DATASETS.items()):
        columns = ", ".join(f"`{column}` {kind}" for column, kind in dataset.columns.items())
        yield f"| `{name}` | {', '.join(dataset.key)} | {columns} |"
    yield ""


def markdown(database: Database) -> str:
    lines = [_INTRODUCTION]
    for group in comments.groups()[:-1]:
        links = ", ".join(f"[{name}](#{name})" for name in group.tables)
        lines.append(f"- **{group.title}:** {links}")
    for group in comments.groups()[:-1]:
        lines.append(f"\n## {group.title}\n\n{group.about}\n")
        for name in group.tables:
            lines += _table(database, name)
    lines += [*_landed(), "## Macros\n", "| Macro | Meaning |", "|---|---|"]
    for macro in database.rows(f"FROM duckdb_functions() WHERE {_HERE} ORDER BY function_name"):
        call = f"{macro['function_name']}({', '.join(macro['parameters'])})"
        lines.append(f"| `{call}` | {macro['comment']} |")
    return "\n".join(lines) + "\n"


def main(target: Path) -> None:
    with tempfile.TemporaryDirectory() as directory:
        folder = DataFolder(directory)
        with folder.writing(), current.opened(folder, print, for_sql=True) as database:
            target.write_text(markdown(database), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
