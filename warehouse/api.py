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
from ingest.store.folder import DataFolder
from ingest.tables.columns import Day, Style
from ingest.translation import ENGLISH, speaking
from transforms.catalog import DEFAULT_METHOD, method_called, rolling_methods
from warehouse.changes import current
from warehouse.database import Database
from warehouse.output import Answer
from warehouse.questions import audit, explain, outlook, query, reconcile, standing
from warehouse.questions.years import in_range as years_in
from warehouse.report import papers
from warehouse.seals.guard import check_free_to_write
from warehouse.trials import answer, document, paper, study
from warehouse.trials.request import Request, codes
from warehouse.trials.study import Study
from warehouse.trials.trial import Trial

__all__ = ["WaccError", "Warehouse"]


def _warn(text: str) -> None:
    warnings.warn(f"{text}", stacklevel=1)


class Warehouse:
    """Opens the file for each call only, so it never holds up a run and always sees the latest."""

    def __init__(self, data_dir: str | Path | None = None) -> None:
        self._folder = DataFolder.chosen(data_dir)

    def _frame(self, ask: Callable[[Database], Answer], for_sql: bool = False) -> pd.DataFrame:
        with current.opened(self._folder, _warn, for_sql) as database, speaking(ENGLISH):
            found = ask(database)
        frame = pd.DataFrame(found.rows, columns=list(found.columns) or None)
        frame.attrs["caveats"] = found.caveats
        return frame

    def sql(self, text: str) -> pd.DataFrame:
        return self._frame(lambda database: query.query(database, text), for_sql=True)

    def table(self, name: str) -> pd.DataFrame:
        def read(database: Database) -> Answer:
            if name not in (tables := database.column("SHOW TABLES")):
                raise unknown("table", name, tables)
            return query.query(database, f'FROM "{name}"')

        return self._frame(read, for_sql=True)

    def rates(self, method: str | None = DEFAULT_METHOD) -> pd.DataFrame:
        """With `method=None`, every method's. A sealed year's row is the sealed one."""

        rates = self._frame(lambda database: Answer(standing.answers(database)))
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

        def projected(database: Database) -> Answer:
            return outlook.outlook(outlook.projections(database, chosen, years, settings), years)

        return self._frame(projected)

    def explain(
        self, year: int | str, parameter: str | None = None, method: str = DEFAULT_METHOD
    ) -> pd.DataFrame:
        """`year` may be such as 2027@r1 or 2027@today."""
        chosen, (number, version) = method_called(method), current.year_and_version(year)

        def ask(today: Database) -> Answer:
            with current.for_year(self._folder, today, chosen, number, version) as database:
                return explain.explain(database, chosen, number, parameter)

        return self._frame(ask)

    def whatif(
        self,
        year: int | str | range,
        values: Mapping[str, float | str] | None = None,
        *,
        method: str | None = None,
        proposals: Sequence[str | Path] = (),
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
        `files` is a kind and a path, as for `wacc add`. `out` is a .docx or .xlsx for the answer.
        With `proposals`, or with years such as "2018-2031", it is a study of both segments."""
        years = years_in(f"{year[0]}-{year[-1]}" if isinstance(year, range) and year else str(year))
        request = Request(
            method_called(method or DEFAULT_METHOD),
            years[0],
            [f"{name}={value}" for name, value in (values or {}).items()],
            codes(exclude),
            codes(include),
            reading,
            weekday,
            [f"{name}={first}-{last}" for name, (first, last) in (windows or {}).items()],
            [f"{name}={statistic}" for name, statistic in (statistics or {}).items()],
            recompute,
            [(kind, Path(path)) for kind, path in files],
            Day().read(str(as_of), Style()) if as_of else None,
            asset_base,
        )

        def tried(database: Database) -> Answer:
            if out:
                check_free_to_write(self._folder, Path(out), request.paths)
            rows = answer.of(trial := Trial(self._folder, database, request))
            if out:
                blocks = document.blocks(document.Challenge(trial))
                papers.write(self._folder, Path(out), "Resposta", blocks, rows, _warn)
            return rows

        def studied(database: Database) -> Answer:
            files = [*map(Path, proposals)]
            if out:
                check_free_to_write(self._folder, Path(out), files)
            methods = [request.method] if method else rolling_methods()
            rows = study.answer(
                made := Study(self._folder, database, request, years, files, methods)
            )
            if out:
                papers.write(self._folder, Path(out), "Estudo", paper.blocks(made), rows, _warn)
            return rows

        return self._frame(studied if proposals or years[1:] else tried)
