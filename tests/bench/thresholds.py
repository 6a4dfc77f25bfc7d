"""Each plausibility threshold beside the most extreme real value: python -m tests.bench.thresholds.

The real values are those of ../shared/sources, and of 2026 in the mirrors of real_2026.py.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.support.harness import SHARED, Project

CURVES = ("gap", "wide", "nov")
LEAST_MARGIN = 0.25


class Threshold(NamedTuple):
    macro: str
    what: str
    unit: str
    extreme: str  # a query for the most extreme value
    is_floor: bool = False


def steps(series, line):
    return f"SELECT max(abs(step)) FROM daily_steps WHERE series = '{series}' AND line {line} 'all'"


def control(parameters):
    return f"""SELECT max(abs(difference)) FROM controls WHERE parameter IN ({parameters})
        AND reference_year >= 2017"""


def sheet(series):
    return f"SELECT max(distance) FROM sheet_distances WHERE series = '{series}'"


def times(one, other):
    """The factor between two ratios, where they are far enough apart for a factor to count."""
    factor = f"greatest({one} / {other}, {other} / {one})"
    return f"CASE WHEN abs({one} - {other}) > 0.15 THEN {factor} ELSE 1 END"


MOVES = """(SELECT ticker, date, ticker = '^SP500TR' AS is_index, abs(ln(total_return_index
    / lag(total_return_index) OVER (PARTITION BY ticker, segment ORDER BY date))) AS move
    FROM prices WHERE year(date) > 2007)"""
LONE_MOVES = """FROM large_moves own SEMI JOIN (FROM used_firms WHERE included) firms
    ON firms.ticker = own.ticker AND own.date BETWEEN beta_start AND beta_end WHERE is_lone"""
UNMOVED = """SELECT max(days) FROM (SELECT count(*) FILTER (step = 0) AS days FROM (SELECT *,
    count(*) FILTER (step <> 0) OVER (PARTITION BY series ORDER BY date) AS spell
    FROM daily_steps WHERE line = 'all') GROUP BY series, spell)"""
SECTOR_FIT = """SELECT min(fit) FROM (SELECT corr(weekly_return, sector) AS fit
    FROM (SELECT *, median(weekly_return) OVER (PARTITION BY week_end) AS sector
    FROM weekly_returns WHERE ticker <> '^SP500TR') JOIN used_firms USING (ticker)
    WHERE included AND week_end BETWEEN beta_start AND beta_end GROUP BY ticker, beta_start)"""
NEIGHBOURS = f"""SELECT max(least({times("ratio", "neighbours")},
    {times("ratio", "coalesce(at_price, neighbours)")})) FROM leverage_ratios"""
MARGIN_CHANGE = """SELECT max(abs(change)) FROM (SELECT issue_year,
    margin - lag(margin) OVER (PARTITION BY method ORDER BY issue_year) AS change
    FROM (SELECT method, issue_year, avg(real_yield - rate) AS margin FROM sample_series
    JOIN (SELECT year(date) AS issue_year, avg(rate) AS rate FROM ntnb_daily GROUP BY ALL)
    USING (issue_year) WHERE reason_code = 'included' GROUP BY ALL)) WHERE issue_year >= 2018"""
NEW_ISSUES = """SELECT min(share) FROM (SELECT year(issue_date) AS year,
    count(*) / lag(count(*)) OVER (ORDER BY year(issue_date)) AS share FROM debentures
    GROUP BY year(issue_date)) WHERE year BETWEEN 2018 AND 2025"""
COST_MEANS = """SELECT max(abs(mean - value)) FROM workbook_figures JOIN listed_means
    USING (parameter) WHERE basis = 'reference' AND year = reference_year
    AND parameter = 'issuance_cost'"""
UNLIKE_TERMS = """SELECT avg(coalesce(abs(ours.spread - theirs.spread) > 1e-5
    OR abs(ours.index_share - theirs.index_share) > 1e-4 OR ours.issue_date <> theirs.issue_date,
    false)::INT) FROM debentures ours JOIN workbook_debentures theirs USING (code)"""
COUNTED = "FROM used_series WHERE included"
CURVE_GAP = f"SELECT max(abs(curve_gap)) {COUNTED}"

THRESHOLDS = [
    Threshold("largest_bond_step", "One NTN-B's move in a day", "points", steps("NTN-B", "<>")),
    Threshold(
        "largest_market_step", "All NTN-Bs' mean move in a day", "points", steps("NTN-B", "=")
    ),
    Threshold(
        "largest_treasury_step", "The US 10-year yield's move in a day", "points",
        steps("DGS10", "="),
    ),
    Threshold(
        "widest_buy_to_sell", "An NTN-B's buying rate against its selling rate", "points",
        "SELECT max(abs(buy_rate - sell_rate)) FROM ntnb_quotes",
    ),
    Threshold("most_days_unmoved", "Days in a row without a move", "", UNMOVED),
    Threshold(
        "largest_index_move", "The S&P 500's move in a day, as a logarithm", "",
        f"SELECT max(move) FROM {MOVES} WHERE is_index",
    ),
    Threshold(
        "largest_lone_move", "A firm's move among calm days, as a logarithm", "",
        f"SELECT max(abs(move)) {LONE_MOVES}",
    ),
    Threshold(
        "largest_lone_fall", "Its fall beyond the sector's, among calm days", "",
        f"SELECT max(-own_move) {LONE_MOVES}",
    ),
    Threshold(
        "most_spread_to_peers", "A spread over DI against its year's and its issuer's", "times",
        "SELECT max(times) FROM spread_peers",
    ),
    Threshold("least_sector_fit", "A firm's correlation with the sector", "", SECTOR_FIT, True),
    Threshold(
        "most_leverage_to_neighbours", "A quarter's leverage against those around it", "times",
        NEIGHBOURS,
    ),
    Threshold(
        "most_leverage_to_filing", "Typed leverage against the SEC's filing", "times",
        f"SELECT max({times('ratio', 'sec')}) FROM leverage_ratios WHERE from_analyst",
    ),
    Threshold(
        "furthest_from_usual_yield", "A debenture's yield against the usual one", "points",
        f"SELECT max(distance) {COUNTED}",
    ),
    Threshold(
        "furthest_below_treasury", "An IPCA debenture below the NTN-Bs", "points",
        f"""SELECT max(ntnb - real_yield) {COUNTED} AND "index" = 'IPCA'
        AND term_days > 1000""",
    ),
    Threshold(
        "widest_curve_gap", "The long real curve against the NTN-Bs, for an unusual yield",
        "points", f"{CURVE_GAP} AND NOT is_short_term(term_days) AND distance > 0.02",
    ),
    Threshold(
        "widest_short_curve_gap", "The real curve under two years against the NTN-Bs", "points",
        f"{CURVE_GAP} AND is_short_term(term_days)",
    ),
    Threshold(
        "largest_margin_change", "A year's change in the new debentures' margin", "points",
        MARGIN_CHANGE,
    ),
    Threshold(
        "fewest_new_issues", "A year's issues against the year before's", "times", NEW_ISSUES, True
    ),
    Threshold(
        "least_cost_share", "The least cost of an issue, over its amount", "%",
        "SELECT min(cost_share) FROM workbook_costs", True,
    ),
    Threshold(
        "most_cost_share", "The greatest cost of an issue, over its amount", "%",
        "SELECT max(cost_share) FROM workbook_costs",
    ),
    Threshold(
        "most_yearly_cost", "An issue's cost a year", "%",
        "SELECT max(yearly_cost) FROM workbook_costs",
    ),
    Threshold(
        "series_control_tolerance", "The control of the risk-free rate and the premium", "points",
        control("'risk_free', 'market_premium'"),
    ),
    Threshold("beta_control_tolerance", "The control of the beta", "", control("'unlevered_beta'")),
    Threshold(
        "debt_control_tolerance", "The control of the debenture yields", "points",
        control("'debenture_yield'"),
    ),
    Threshold("ntnb_sheet_tolerance", "The NTN-B against ANEEL's sheet", "points", sheet("NTN-B")),
    Threshold(
        "index_sheet_tolerance", "The S&P 500's return against ANEEL's sheet", "points",
        sheet("S&P 500"),
    ),
    Threshold(
        "treasury_sheet_tolerance", "The US 10-year yield against ANEEL's sheet", "points",
        sheet("DGS10"),
    ),
    Threshold(
        "listed_cost_tolerance", "ANEEL's issuance cost against its own rows", "points", COST_MEANS
    ),
    Threshold(
        "most_unlike_terms", "Listed debentures whose terms differ in the register", "%",
        UNLIKE_TERMS,
    ),
]  # fmt: skip


class Measured(NamedTuple):
    threshold: Threshold
    limit: float
    extreme: float

    @property
    def margin(self):
        """How far the larger of the two lies beyond the smaller."""
        if self.extreme <= 0:
            return float("inf")
        ratio = self.limit / self.extreme
        return (1 / ratio if self.threshold.is_floor else ratio) - 1

    @property
    def line(self):
        macro, what, unit = self.threshold[:3]
        scale = 100 if unit in ("points", "%") else 1
        suffix = unit if unit in ("", "%") else f" {unit}"
        limit, extreme = (f"{each * scale:.3g}{suffix}" for each in (self.limit, self.extreme))
        margin = f"{self.margin:.0%}" if self.margin < 3 else "over 300%"
        return f"| {what} | `{macro}` | {limit} | {extreme} | {margin} |"


def mirror_of_2026(target, curve):
    for tool in (["rehearse.py", 2027, target], ["real_2026.py", target, curve]):
        command = [sys.executable, SHARED / "tools" / tool[0], *map(str, tool[1:])]
        subprocess.run(command, check=True, capture_output=True)
    return target


def measure(projects):
    def values(query):
        rows = (project.sql(query)[0] for project in projects)
        return [float(value) for row in rows for value in row.values() if value is not None]

    return [
        Measured(
            each,
            values(f"SELECT {each.macro}()::DOUBLE")[0],
            (min if each.is_floor else max)(values(each.extreme)),
        )
        for each in THRESHOLDS
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        folders = []
        for curve in CURVES:
            folders.append(Project(Path(work) / curve))
            folders[-1].ingest(mirror_of_2026(Path(work) / f"mirror-{curve}", curve))
        print("\n".join(each.line for each in measure([each.calculate() for each in folders])))
