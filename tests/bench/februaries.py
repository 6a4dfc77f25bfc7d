"""Past Februaries from the real series: the workbook cut to the year before, and the rest whole."""

import openpyxl

from ingest.tables.text import fold
from tests.support.invented_workbook import saved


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


def with_aneels_curve_points(project, whole):
    """For want of B3's files: the points of the whole workbook, flat to either end."""
    points = whole.sql(
        """
        WITH listed AS (
            SELECT issue_date AS date, unnest(['PRE', 'DIC']) AS curve, term_days AS calendar_days,
                unnest([pre, dic]) AS rate
            FROM workbook_debentures WHERE "index" = 'DI' AND has_usable_terms AND date IS NOT NULL
        )
        SELECT date, curve, calendar_days, avg(rate) AS rate FROM listed GROUP BY ALL
        UNION ALL
        SELECT date, curve, unnest([1, 30000]),
            unnest([arg_min(rate, calendar_days), arg_max(rate, calendar_days)])
        FROM listed GROUP BY date, curve
        UNION ALL
        SELECT date, curve, calendar_days, rate FROM curves ANTI JOIN listed USING (date)
        WHERE from_analyst AND date IN (SELECT curve_date FROM debenture_curves)
        """
    )
    rows = (f"{p['date']},{p['curve']},{p['calendar_days']},{100 * p['rate']:.6f}" for p in points)
    return project.table("curves", "date,curve,calendar_days,rate_pct", *rows)


def past_february(whole, mirror, year, root):
    (path,) = (mirror / "workbook").iterdir()
    return whole.copy(root).forget("workbook").put("workbook", "cut.xlsx", cut(path, year - 2))
