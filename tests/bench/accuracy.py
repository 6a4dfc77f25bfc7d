"""`make accuracy`: the rate against ANEEL's, by how much it borrows from ANEEL's workbook."""

import sys
import tempfile
from pathlib import Path

import openpyxl

from ingest.tables.text import fold
from tests.support.harness import METHOD, SHARED, built_from
from tests.support.invented_workbook import saved

YEARS = range(2018, 2027)


def cut(path, last_year):
    """The workbook as it stood when `last_year` was its newest reference year."""
    book = openpyxl.load_workbook(path, data_only=True)
    sheets = {fold(sheet.title): sheet for sheet in book}
    history, application = sheets["wacc historico"], sheets["wacc para aplicacao"]
    dropped = 2025 - last_year
    for first in (31 - dropped, 16 - dropped):
        history.delete_cols(first, dropped)
    application.delete_cols(12 - dropped, dropped)
    for name, column, year_of in (
        ("debentures", 5, int),
        ("custo de emissao", 8, lambda d: d.year),
    ):
        for row in sheets[name].iter_rows(min_row=6):
            if row[column].value and year_of(row[column].value) > last_year:
                for cell in row[:21]:
                    cell.value = None
    for name in ("ntn b", "prm"):
        book.remove(sheets[name])
    return saved(book)


def rates(project, table):
    rows = project.sql(f"FROM {table} WHERE method = '{METHOD}' AND status = 'computed'")
    return {row["application_year"]: row for row in rows}


def with_aneels_curve_points(project, whole):
    """For want of B3's files: the points of the whole workbook, on the days that it has any."""
    points = whole.sql(
        """
        WITH listed AS (
            SELECT issue_date AS date, unnest(['PRE', 'DIC']) AS curve, term_days AS calendar_days,
                unnest([pre, dic]) AS rate
            FROM workbook_debentures WHERE "index" = 'DI' AND has_usable_terms AND date IS NOT NULL
        )
        SELECT date, curve, calendar_days, avg(rate) AS rate FROM listed GROUP BY ALL
        UNION ALL
        SELECT date, curve, calendar_days, rate FROM curves ANTI JOIN listed USING (date)
        WHERE from_analyst AND date IN (SELECT curve_date FROM debenture_curves)
        """
    )
    rows = (f"{p['date']},{p['curve']},{p['calendar_days']},{100 * p['rate']:.6f}" for p in points)
    return project.table("curves", "date,curve,calendar_days,rate_pct", *rows)


def main(mirror, work):
    whole = built_from(mirror, work / "whole")
    bare = whole.copy(work / "bare").forget("workbook").calculate()
    (path,) = (mirror / "workbook").iterdir()
    query = "FROM workbook_figures WHERE basis = 'application' AND parameter = 'wacc_after_tax'"
    published = {row["year"]: row["value"] for row in whole.sql(query)}
    readings = {
        "Settled": rates(whole, "rates"),
        "All recomputed": rates(whole, "recomputed_rates"),
        "No workbook": rates(bare, "rates"),
        "No workbook, all recomputed": rates(bare, "recomputed_rates"),
        "A February, proxy curves": {},
        "A February, ANEEL's curve points": {},
    }
    for year in YEARS[1:]:  # the workbook's layout has no application year before 2018
        project = bare.copy(work / str(year)).put("workbook", "cut.xlsx", cut(path, year - 2))
        readings["A February, proxy curves"][year] = rates(project.calculate(), "rates").get(year)
        with_aneels_curve_points(project, whole).calculate()
        readings["A February, ANEEL's curve points"][year] = rates(project, "rates").get(year)
        print(year, "blocking:", *project.blocking(year), file=sys.stderr)
    print(
        f"| Ours less ANEEL's, in bp | {' | '.join(map(str, YEARS))} |\n|---|{'--:|' * len(YEARS)}"
    )
    print(f"| ANEEL's rate, % | {' | '.join(f'{100 * published[y]:.3f}' for y in YEARS)} |")
    for name, found in readings.items():
        gaps = (
            f"{1e4 * (found[y]['rate'] - published[y]):+.1f}" if found.get(y) else "" for y in YEARS
        )
        print(f"| {name} | {' | '.join(gaps)} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(sys.argv[1]) if sys.argv[1:] else SHARED / "sources", Path(directory))
