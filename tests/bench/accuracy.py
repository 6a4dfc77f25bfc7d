"""`make accuracy`: the rate against ANEEL's, by how much it borrows from ANEEL's workbook."""

import sys
import tempfile
from pathlib import Path

from tests.bench import cvm, doubts
from tests.bench.februaries import past_february, with_aneels_curve_points
from tests.support.harness import METHOD, SHARED, built_from

YEARS = range(2018, 2027)


def rates(project, table):
    rows = project.sql(f"FROM {table} WHERE method = '{METHOD}' AND status = 'computed'")
    return {row["application_year"]: row for row in rows}


def main(mirror, work):
    whole = built_from(mirror, work / "whole")
    bare = whole.copy(work / "bare").forget("workbook").build()
    query = "FROM workbook_figures WHERE basis = 'application' AND parameter = 'wacc_after_tax'"
    published = {row["year"]: row["value"] for row in whole.sql(query)}
    readings = {
        "Settled": rates(whole, "rates"),
        "All recomputed": rates(whole, "recomputed_rates"),
        "No workbook, all recomputed": {
            year: bare.json("whatif", year, "--recompute")[1] for year in YEARS
        },
        "A February, substitute curves": {},
        "A February, ANEEL's curve points": {},
    }
    reviewed = {}
    for year in YEARS[1:]:  # the workbook's layout has no application year before 2018
        project = past_february(whole, mirror, year, work / str(year))
        readings["A February, substitute curves"][year] = rates(project.calculate(), "rates").get(
            year
        )
        with_aneels_curve_points(project, whole).calculate()
        readings["A February, ANEEL's curve points"][year] = rates(project, "rates").get(year)
        print(year, "blocking:", *project.blocking(year), file=sys.stderr)
        reviewed[year] = doubts.judged(project, whole, year)
    print(
        f"| Ours less ANEEL's, in bp | {' | '.join(map(str, YEARS))} |\n|---|{'--:|' * len(YEARS)}"
    )
    print(f"| ANEEL's rate, % | {' | '.join(f'{100 * published[y]:.3f}' for y in YEARS)} |")
    for name, found in readings.items():
        gaps = (
            f"{1e4 * (found[y]['rate'] - published[y]):+.1f}" if found.get(y) else "" for y in YEARS
        )
        print(f"| {name} | {' | '.join(gaps)} |")
    doubts.report(reviewed, published)
    cvm.report(SHARED, work / "cvm")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(sys.argv[1]) if sys.argv[1:] else SHARED / "sources", Path(directory))
