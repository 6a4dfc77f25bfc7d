"""The next command of a February."""

from ingest.analyst import in_force
from ingest.speech import tr
from ingest.store.folder import DataFolder
from transforms import catalog
from warehouse.build import stamp
from warehouse.database import Database
from warehouse.questions import new_firms


def text(folder: DataFolder, database: Database, year: int, has_just_run: bool = False) -> str:
    methods = catalog.dispatch_methods(year)
    query = "SELECT method FROM publications WHERE is_current AND application_year = ?"
    sealed = database.column(query, year)
    if {method.name for method in methods} <= set(sealed):
        return tr("{year} is sealed. Next: wacc verify {year}", year=year)
    settled = "FROM workbook_edition UNION ALL BY NAME FROM publications WHERE is_current"
    if not database.column(settled):
        return tr("Save the workbook of ANEEL's last dispatch. Next: wacc add workbook FILE")
    step = "status" if has_just_run else "run"
    if not all(database.is_computed(method, year) for method in methods):
        return tr(
            "There is no computed rate for {year} yet. Next: wacc {step} --year {year}",
            year=year,
            step=step,
        )
    if to_fetch := new_firms.waiting(database).text:
        return tr(
            "{to_fetch} Next: wacc {step} --year {year}", to_fetch=to_fetch, step=step, year=year
        )
    query = "SELECT coalesce(max(published_at)::VARCHAR, '') FROM publications WHERE is_current"
    last_seal = database.column(query)
    is_reviewed = any(
        each.given_at.replace("T", " ") > last_seal[0] and not each.withdrawn
        for each in in_force.deliveries(folder)
    )
    if is_reviewed and not any(database.pending(method, year) for method in methods):
        step = f"dispatch {year} --draft" if stamp.is_current(folder) else "build"
        return tr("Nothing blocks {year}. Next: wacc {step}", year=year, step=step)
    return tr("Next: wacc worksheet {year}", year=year)
