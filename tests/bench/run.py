"""`make bench`: the time and peak memory of each command and each call of warehouse.api.

With --times, on a larger mirror too. With --against, also in another checkout, such as a release.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

ROOT = Path(__file__).parents[2]
QUERY = "SELECT ticker, avg(weekly_return) FROM weekly_returns GROUP BY ALL"
FEBRUARY = ("run --mirror, first time", "worksheet", "add worksheet", "dispatch")
GOALS = {
    "a first February": FEBRUARY,
    "a challenge of three items": ("whatif, three items to Word",),
    "run --offline": ("run --offline",),
    "show": ("show",),
    "build": ("build",),
}
FILL = """
import sys, openpyxl
book = openpyxl.load_workbook(sys.argv[1])
for sheet, header in (("Valores fixados", "Motivo"), ("Ressalvas", "Justificativa")):
    column = [cell.value for cell in book[sheet][5]].index(header)
    for row in book[sheet].iter_rows(min_row=6):
        if row[0].value == "Distribuição" or sheet == "Ressalvas" and row[0].value:
            row[column].value = "Conferido para a medição"
book.save(sys.argv[1])
"""
API_CALLS = (
    *("rates()", "table('debenture_sample')", f"sql({QUERY!r})", "reconcile()", "explain({year})"),
    *("whatif({year}, {{'tax_rate': 0.3}})", "outlook()", "audit()"),
    "whatif(range(2020, {year} + 3), proposals=[{proposal!r}])",
)


class Checkout:
    """One version of the product, with a working folder of its own."""

    def __init__(self, code, work):
        self.code, self.work, self.taken = code, work, {}
        work.mkdir(parents=True)

    def run(self, *arguments, name=None):
        """With a name, it records the seconds, and the peak megabytes with any children's."""
        ours = ("WACC_", "PREFECT_", "PYTHONDONTWRITEBYTECODE")  # an installed package has bytecode
        settings = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        settings |= {"PYTHONPATH": str(self.code), "WACC_LANG": "en"}
        samples, ended, log = [0], threading.Event(), self.work / "log"

        def sample(pid):
            while not ended.wait(0.2):
                with suppress(psutil.Error):
                    family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
                    samples.append(sum(each.memory_info().rss for each in family))

        with log.open("w") as out, log.with_name("errors").open("w") as errors:
            command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
            process = subprocess.Popen(
                command, cwd=self.work, env=settings, stdout=out, stderr=errors
            )
            threading.Thread(target=sample, args=[process.pid], daemon=True).start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            ended.set()
        if status:
            sys.exit(f"{arguments} failed:\n{log.with_name('errors').read_text()}")
        largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        self.taken.setdefault(name, []).append((seconds, max(largest, *samples) / 2**20))
        return log.read_text()

    def wacc(self, *arguments, name=None):
        return self.run("-m", "flows", *arguments, name=name or arguments[0])

    def seconds(self, *names):
        return sum(median(seconds for seconds, _ in self.taken[name]) for name in names)

    def cells(self, name):
        return f"{self.seconds(name):.2f} | {max(peak for _, peak in self.taken[name]):.0f} |"

    def february(self, mirror, year):
        """The steps that the goals are about."""
        for folder in ("data", "empty"):
            shutil.rmtree(self.work / folder, ignore_errors=True)
        self.wacc("run", "--offline", "--data-dir", "empty", name="run --offline")
        self.wacc("run", "--year", year, "--mirror", mirror, name=FEBRUARY[0])
        self.wacc("worksheet", year, "--out", sheet := self.work / f"{time.time_ns()}.xlsx")
        self.run("-c", FILL, sheet)
        self.wacc("add", "worksheet", sheet, name=FEBRUARY[2])
        self.wacc("dispatch", year)
        query = (
            f"FROM debenture_sample WHERE included AND issue_year = {year - 1} ORDER BY method "
            "DESC LIMIT 1"
        )
        (series,) = json.loads(self.run("-m", "flows", "sql", query, "--format", "json"))
        items = ("--exclude", series["code"], "--exclude", "PCG", "--set", "tax_rate=30%")
        self.wacc(
            "whatif", year, *items, "--out", "pedidos.docx", name="whatif, three items to Word"
        )
        self.wacc("show")
        self.wacc("build")

    def the_rest(self, mirror, year):
        proposals = sorted((ROOT / "examples/proposals").glob("*.csv"))
        study = ["whatif", f"2018-{year + 4}", *(f"--proposal={each}" for each in proposals)]
        self.wacc("run", "--mirror", mirror, name="run --mirror, nothing new")
        self.wacc("ingest", "fred", "--mirror", mirror)
        self.wacc("whatif", year, "--set", "tax_rate=30%")
        self.wacc(*study, name="whatif, a study")
        self.wacc(*study, "--out", "estudo.docx", name="whatif, a study to Word")
        self.wacc("outlook", "--out", "perspectiva.docx", name="outlook to Word")
        self.wacc("report", year - 1)
        self.wacc("diff", year - 1, year)
        self.wacc("sql", QUERY)
        self.wacc("template", "overrides", "--out", "-")
        for command in ("explain", "verify"):
            self.wacc(command, year)
        for command in ("status", "reconcile", "audit", "outlook"):
            self.wacc(command)
        for call in API_CALLS:
            text = call.format(year=year, proposal=str(proposals[0]))
            program = f"from warehouse.api import Warehouse; Warehouse('data').{text}"
            self.run(
                "-c",
                program,
                name=f"api.{call.partition('(')[0]}" + ", a study" * ("range" in call),
            )
        self.wacc("withdraw", f"{year}@r1", "--reason", "to time it")
        self.wacc("restore", f"{year}@r1")
        self.wacc("withdraw", f"{year}@r1", "--reason", "to time it")
        self.wacc("dispatch", year, "--draft", name="dispatch --draft")
        self.wacc("publish", year)
        self.run("-m", "tests.support.reference", mirror, name="plain pandas")


def report(ours, larger, other):
    sides = [ours, *filter(None, [larger])]
    print("| | Seconds | Peak MB |" + " Seconds, larger | Peak MB, larger |" * bool(larger))
    print("|---|" + "--:|" * 2 * len(sides))
    for name in filter(None, ours.taken):
        print(f"| {name} |", *(each.cells(name) for each in sides))
    if other:
        print("\n| | Seconds | Seconds, other checkout | Ratio |\n|---|--:|--:|--:|")
        for goal, names in GOALS.items():
            new, old = ours.seconds(*names), other.seconds(*names)
            print(f"| {goal} | {new:.2f} | {old:.2f} | {new / old:.2f} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mirror", type=Path, required=True, help="with the data of --year")
    parser.add_argument("--year", type=int, default=2027)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--times", type=int, help="also with so many times the rows, such as 10")
    parser.add_argument("--against", type=Path, help="another checkout")
    arguments = parser.parse_args()
    mirror, year = arguments.mirror.resolve(), arguments.year
    with tempfile.TemporaryDirectory() as directory:
        work = Path(directory)
        ours, larger = Checkout(ROOT, work / "ours"), None
        other = arguments.against and Checkout(arguments.against.resolve(), work / "other")
        for _ in range(arguments.rounds):  # in turns, so that a busy spell hits both alike
            for each in filter(None, (other, ours)):
                each.february(mirror, year)
        ours.the_rest(mirror, year)
        if arguments.times:
            larger = Checkout(ROOT, work / "larger")
            larger.run("-m", "tests.bench.enlarge", mirror, work / "rows", arguments.times)
            larger.february(work / "rows", year)
            larger.the_rest(work / "rows", year)
        report(ours, larger, other)


if __name__ == "__main__":
    main()
