"""The warehouse from Python: each method returns the rows of the like-named command as a DataFrame.

>>> from warehouse.api import Warehouse
>>> Warehouse("data").whatif(2026, {"debenture_yield": 0.060685})  # doctest: +SKIP
"""

import warnings
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path

import pandas as pd

from ingest.errors import WaccError, unknown
from ingest.speech import ENGLISH, speaking
from ingest.store import atomic
from ingest.store.folder import DataFolder
from ingest.tables.columns import Day, Style
from transforms.catalog import DEFAULT_METHOD, method_called
from warehouse.build import current, stamp
from warehouse.database import Database, open_warehouse
from warehouse.output import Answer
from warehouse.questions import audit, explain, outlook, query, reconcile, standing, whatif
from warehouse.report import letterhead
from warehouse.seals.guard import check_free_to_write
from warehouse.trials import challenge, document, trial
from warehouse.trials.request import Request

__all__ = ["WaccError", "Warehouse"]


class Warehouse:
    """Opens the file for each call only, so it never holds up a run and always sees the latest."""

    def __init__(self, data_dir: str | Path | None = None) -> None:
        self._folder = DataFolder.chosen(data_dir)

    def _frame(self, ask: Callable[[Database], Answer], as_it_is: bool = False) -> pd.DataFrame:
        folder = self._folder
        with (
            open_warehouse(folder)
            if as_it_is
            else current.opened(folder, warnings.warn) as database
        ):
            if not stamp.is_current(self._folder):
                warnings.warn(stamp.STALE, stacklevel=3)
            with speaking(ENGLISH):
                answer = ask(database)
        frame = pd.DataFrame(answer.rows, columns=list(answer.columns) or None)
        frame.attrs["caveats"] = answer.caveats
        return frame

    def sql(self, text: str) -> pd.DataFrame:
        return self._frame(lambda database: query.query(database, text), as_it_is=True)

    def table(self, name: str) -> pd.DataFrame:
        def read(database: Database) -> Answer:
            if name not in (tables := database.column("SHOW TABLES")):
                raise unknown("table", name, tables)
            return query.query(database, f'FROM "{name}"')

        return self._frame(read, as_it_is=True)

    def rates(self, method: str | None = DEFAULT_METHOD) -> pd.DataFrame:
        """With `method=None`, every method's."""

        def read(database: Database) -> Answer:
            rows = database.rows("FROM rates")
            # The file of an early release is read as it is, and does not know the rates in force.
            if "official_rates" in database.column("SHOW TABLES"):
                rows = [standing.added_to(database, row) for row in rows]
            return Answer(rows)

        rates = self._frame(read, as_it_is=True)
        if method is None:
            return rates
        return rates[rates["method"] == method_called(method).name].reset_index(drop=True)

    def reconcile(self, method: str | None = None) -> pd.DataFrame:
        chosen = method_called(method) if method else None
        return self._frame(lambda database: reconcile.reconcile(database, chosen))

    def audit(self, method: str | None = None) -> pd.DataFrame:
        chosen = method_called(method) if method else None
        return self._frame(lambda database: audit.audit(database, chosen))

    def outlook(
        self,
        years: int = 5,
        values: Mapping[str, float | str] | None = None,
        *,
        method: str | None = None,
    ) -> pd.DataFrame:
        chosen = method_called(method) if method else None
        settings = [f"{name}={value}" for name, value in (values or {}).items()]
        return self._frame(lambda database: outlook.outlook(database, chosen, years, settings))

    def explain(
        self, year: int, parameter: str | None = None, method: str = DEFAULT_METHOD
    ) -> pd.DataFrame:
        chosen = method_called(method)
        return self._frame(lambda database: explain.explain(database, chosen, year, parameter))

    def whatif(
        self,
        year: int,
        values: Mapping[str, float | str] | None = None,
        *,
        method: str = DEFAULT_METHOD,
        exclude: Sequence[str] = (),
        reading: str | None = None,
        weekday: str | None = None,
        windows: Mapping[str, tuple[int, int]] | None = None,
        statistics: Mapping[str, str] | None = None,
        recompute: bool = False,
        files: Sequence[tuple[str, str | Path]] = (),
        include: Sequence[str] = (),
        as_of: date | str | None = None,
        asset_base: float | None = None,
        out: str | Path | None = None,
    ) -> pd.DataFrame:
        """The base case, then the scenario. The keys of `values` are NAME or NAME@YEAR. Each of
        `files` is a kind and a path, as for `wacc add`. `out` is a .docx for the answer."""
        chosen = method_called(method)
        scenario = whatif.scenario_from(
            chosen,
            year,
            [f"{name}={value}" for name, value in (values or {}).items()],
            [exclude] if isinstance(exclude, str) else exclude,
            reading,
            weekday,
            [f"{name}={first}-{last}" for name, (first, last) in (windows or {}).items()],
            [f"{name}={statistic}" for name, statistic in (statistics or {}).items()],
            recompute,
        )
        request = Request(
            chosen,
            year,
            scenario,
            [(kind, Path(path)) for kind, path in files],
            [code.upper() for code in ([include] if isinstance(include, str) else include)],
            Day().read(str(as_of), Style()) if as_of else None,
            asset_base,
        )

        def tried(database: Database) -> Answer:
            if out:
                check_free_to_write(self._folder, Path(out), request.paths)
            answer = trial.whatif_answer(self._folder, database, request)
            if out:
                weighed = challenge.weighed(self._folder, database, request)
                paper = letterhead.of(self._folder, warnings.warn)
                atomic.write_bytes(Path(out), document.in_word(weighed, paper))
            return answer

        return self._frame(tried)
