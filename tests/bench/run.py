"""`make bench`: each command's time and peak memory, and with --times, on a larger mirror too."""

import argparse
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
WACC = str(Path(sys.executable).with_name("wacc"))
EMPTY_FLOW = "from prefect import flow\nflow(lambda: None, name='empty')()"
QUERY = "SELECT ticker, avg(weekly_return) FROM weekly_returns GROUP BY ALL"
FIRST_RUN, IDLE_RUN = "wacc run --mirror, first time", "wacc run --mirror, nothing new"
TARGETS = [
    ("wacc build", "plain pandas", None),
    ("wacc publish", "wacc build", 5),
    ("wacc report", "wacc build", 3),
    ("wacc show", "import duckdb", None),
    (IDLE_RUN, "empty flow", 1.25),
]


def measure(command, work):
    """Seconds, and the peak megabytes of the process and its children together."""
    home = {"PREFECT_HOME": str(work / "prefect"), "PYTHONPATH": str(ROOT), "DO_NOT_TRACK": "1"}
    home |= {"PREFECT_SERVER_ANALYTICS_ENABLED": "false"}
    home |= {"PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "120"}
    ours = ("WACC_", "PREFECT_", "PYTHONDONTWRITEBYTECODE")  # an installed package has bytecode
    environment = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
    samples, ended = [0], threading.Event()

    def sample(pid):
        while not ended.wait(0.2):
            with suppress(psutil.Error):
                family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
                samples.append(sum(each.memory_info().rss for each in family))

    with (work / "log").open("w") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=work, env=environment | home, stdout=log, stderr=log
        )
        threading.Thread(target=sample, args=[process.pid], daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        ended.set()
    if status:
        sys.exit(f"{command} failed:\n{(work / 'log').read_text()}")
    largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return seconds, max(largest, *samples) / 2**20


def measure_all(mirror, work, rounds):
    (work / "prefect").mkdir(parents=True)
    python, run = sys.executable, [WACC, "run", "--mirror", mirror]
    commands = {
        FIRST_RUN: [*run, "--data-dir", "fresh"],
        IDLE_RUN: run,
        "wacc build": [WACC, "build"],
        "wacc report": [WACC, "report", "2026"],
        "wacc publish": [WACC, "publish", "2026", "--data-dir", "fresh"],
        "wacc dispatch": [
            WACC,
            "dispatch",
            "2026",
            "--data-dir",
            "fresh",
            "--accept=assumed_rule=x",
        ],
        "wacc show": [WACC, "show"],
        "wacc sql": [WACC, "sql", QUERY],
        "plain pandas": [python, "-m", "tests.support.reference", mirror],
        "import duckdb": [python, "-c", "import duckdb"],
        "empty flow": [python, "-c", EMPTY_FLOW],
    }
    for name in (IDLE_RUN, "empty flow"):
        measure(commands[name], work)  # untimed: it creates Prefect's database
    taken = {name: [] for name in commands}
    for done in range(rounds):  # in turns, so that a busy spell hits every command alike
        print(f"{work.name}: round {done + 1} of {rounds}", file=sys.stderr)
        shutil.rmtree(work / "fresh", ignore_errors=True)
        for name, command in commands.items():
            taken[name].append(measure(command, work))
    return {
        name: (median(s for s, _ in each), max(mb for _, mb in each))
        for name, each in taken.items()
    }


def report(small, large):
    print("| | Seconds | Peak MB |" + " Seconds, larger | Peak MB, larger |" * bool(large))
    print("|---|" + "--:|" * (4 if large else 2))
    for name in small:
        sizes = (each[name] for each in (small, large) if each)
        print(f"| {name} |", *(f"{seconds:.2f} | {peak:.0f} |" for seconds, peak in sizes))
    print("\n| Ratio | Measured | Target |\n|---|--:|--:|")
    for ours, base, target in TARGETS:
        ratio = small[ours][0] / small[base][0]
        missed = ", missed" if target and ratio > target else ""
        print(f"| {ours} / {base} | {ratio:.2f} | {target or ''}{missed} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mirror", type=Path, default=ROOT.parent / "shared/sources")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--times", type=int, help="also with so many times the rows, such as 10")
    arguments = parser.parse_args()
    mirror = arguments.mirror.resolve()
    if not mirror.is_dir():
        parser.error(f"there is no mirror at {mirror}; name one with --mirror")
    with tempfile.TemporaryDirectory() as directory:
        work = Path(directory)
        small, large = measure_all(mirror, work / "mirror", arguments.rounds), None
        if arguments.times:
            enlarge = ["-m", "tests.bench.enlarge", mirror, work / "rows", str(arguments.times)]
            subprocess.run([sys.executable, *enlarge], cwd=ROOT, check=True)
            large = measure_all(work / "rows", work / "larger", arguments.rounds)
        report(small, large)


if __name__ == "__main__":
    main()
