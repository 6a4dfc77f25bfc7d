"""The worksheet's doubts in past Februaries, against the list that ANEEL then made."""

from datetime import date
from statistics import fmean

from tests.support.harness import METHOD

_DECIDED = ("nothing decided", "the marked decided", "all decided")


def _decide(project, segments):
    rows = (f"{code},{segment or 'none'},back-test" for code, segment in segments.items())
    return project.table("sample_decisions", "code,segment,reason", *rows)


def judged(project, whole, year):
    """The series are those of today's register, less any that began to earn after that February."""
    listed = whole.sql(f"FROM workbook_debentures WHERE issue_year = {year - 1}")
    theirs = {row["code"]: row["segment"] for row in listed}
    then = project.calculate(through_year=year - 1)._database
    issued = then.rows("FROM debentures WHERE year(issue_date) = ?", year - 1)
    ours = {row["code"]: row["segment"] for row in then.rows("FROM year_series")}
    marked = set(then.column("SELECT member FROM series_doubts"))
    later = {row["code"] for row in issued if (row["accrues_from"] or date.min) >= date(year, 3, 1)}
    known = {row["code"] for row in issued} - later
    shown, marked = known & set(ours), known & marked
    differing = {code for code in known if ours.get(code) != theirs.get(code)}
    unknown = dict.fromkeys(later & set(ours))
    rates = []
    for decided in (set(), marked & differing, differing):
        _decide(project, unknown | {code: theirs.get(code) for code in decided})
        rates.append(project.calculate().rate(year, METHOD)["rate"])
    counts = {
        "Debentures in the worksheet": len(shown),
        "Marked": len(marked),
        "Debentures that we take in": sum(bool(ours[code]) for code in shown),
        "Marked among those": sum(bool(ours[code]) for code in marked),
        "Differences from ANEEL's list": len(differing),
        "Marked among them": len(marked & differing),
        "ANEEL's that the register lacks": len(theirs.keys() - known),
    }
    return counts, dict(zip(_DECIDED, rates, strict=True))


def report(years, published):
    print(f"\n| | {' | '.join(map(str, years))} | All |\n|---|{'--:|' * (len(years) + 1)}")
    for name in years[max(years)][0]:
        found = [counts[name] for counts, _ in years.values()]
        print(f"| {name} | {' | '.join(map(str, [*found, sum(found)]))} |")
    for name in _DECIDED:
        gaps = [1e4 * (rates[name] - published[year]) for year, (_, rates) in years.items()]
        cells = " | ".join(f"{gap:+.1f}" for gap in gaps)
        print(f"| Error in bp, {name} | {cells} | {fmean(map(abs, gaps)):.1f} |")
