"""ANEEL's workbook, the annex to each year's dispatch: Anexo_Memoria_de_Calculo_WACC_YYYY.xlsx.

It is saved by hand from ANEEL's library, since no stable address is known. No label is trusted:
sheets are found by name, values by position, and arithmetic confirms the layout. Yearly figures and
listed yields are fractions; the debentures' terms and the Treasury yield are percent.
"""

from datetime import date

from ingest.download.session import Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed
from ingest.sources.workbook import figures, lists, series
from ingest.tables.grid import Grid
from ingest.tables.sheets import workbook_sheets
from ingest.tables.text import fold

_REQUIRED = ("WACC Histórico", "WACC para aplicação", "Debentures", "Custo de Emissao")
_OPTIONAL = ("NTN-B", "PRM")


def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _grids(content: bytes) -> list[Grid]:
    """One for each sheet that is read, in the order of their names above."""
    names = {_key(name): name for name in (*_REQUIRED, *_OPTIONAL)}
    found: dict[str, Grid] = {}
    for sheet in workbook_sheets(content, wanted=lambda name: _key(name) in names):
        grid = Grid(sheet.name or "", sheet.rows)
        if (twin := found.setdefault(_key(grid.name), grid)) is not grid:
            raise BadInput(f"the sheets '{twin.name}' and '{grid.name}' have one name; keep one")
    if missing := [name for name in _REQUIRED if _key(name) not in found]:
        raise BadInput(f"it has no sheet '{missing[0]}', so it is not ANEEL's WACC workbook")
    return [found.get(key) or Grid(name, []) for key, name in names.items()]


def parse(content: bytes, _: str) -> Parsed:
    history, application, debentures, costs, quotes, premium = _grids(content)
    yearly = figures.read(history, application, costs)
    last_year = int(yearly.loc[yearly["basis"] == "reference", "year"].max())
    companions = {
        "workbook_debentures": lists.debentures(debentures, yearly),
        "workbook_costs": lists.costs(costs, yearly),
        "workbook_quotes": series.quotes(quotes),
        "workbook_premium": series.premium(premium),
    }
    notes = [["sheet absent or empty", grid.name] for grid in (quotes, premium) if not grid.rows]
    vintage = date(last_year, 12, 31)
    return Parsed("workbook_figures", "workbook", yearly, vintage, notes, companions=companions)


SOURCE = Source("workbook", parse)
