"""Writes a mirror with N times the bonds, firms, debentures and curve vertices of a real one.

Usage: python -m tests.bench.enlarge MIRROR TARGET N. The copies are for timing only. The series
that cannot multiply (FRED, Damodaran, EMBI+, SEC, B3, SIGET, the workbook) stay as they are.
"""

import json
import random
import re
import shutil
import sys
from pathlib import Path

import pandas as pd


def multiply_rows(path, times, vary, **options):
    rows = pd.read_csv(path, dtype=str, keep_default_na=False, **options)
    copies = [rows, *(rows.assign(**vary(rows, copy)) for copy in range(1, times))]
    pd.concat(copies).to_csv(path, index=False, **options)


def suffix(copy):
    return "Z" + chr(ord("A") + copy)


def later_maturity(rows, copy):
    days = pd.to_datetime(rows["Data Vencimento"], format="%d/%m/%Y") + pd.Timedelta(days=copy)
    return {"Data Vencimento": days.dt.strftime("%d/%m/%Y")}


def multiply_register(path, times):
    rows = path.read_bytes().splitlines(keepends=True)
    coded = [row for row in rows if re.match(rb"[A-Z0-9-]{4,12} *[\t,]", row)]
    copies = (
        suffix(copy).encode() + row.rstrip(b"\r\n") + b"\n"
        for copy in range(1, times)
        for row in coded
    )
    header = next(n for n, row in enumerate(rows) if b"digo do Ativo" in row) + 1
    path.write_bytes(b"".join([*rows[:header], *copies, *rows[header:]]))


def another_firm(reply, ticker):
    """Each close is off by up to 0.1%, since two firms with the same returns block the rate."""
    chart, noise = json.loads(reply), random.Random(ticker)
    (result,) = chart["chart"]["result"]
    result["meta"]["symbol"] = ticker
    (closes,) = result["indicators"]["adjclose"]
    closes["adjclose"] = [c and c * noise.uniform(0.999, 1.001) for c in closes["adjclose"]]
    return json.dumps(chart)


def enlarge(mirror, target, times):
    shutil.copytree(mirror, target, copy_function=shutil.copyfile)
    for folder in target.iterdir():
        folder.chmod(0o755)
    multiply_rows(target / "tesouro/precotaxatesourodireto.csv", times, later_maturity, sep=";")
    leverage, curves = target / "inputs/leverage.csv", target / "inputs/curves.csv"
    multiply_rows(leverage, times, lambda rows, copy: {"ticker": rows["ticker"] + suffix(copy)})
    multiply_rows(
        curves,
        times,
        lambda rows, copy: {"calendar_days": rows["calendar_days"].astype(int) + copy},
    )
    vertices = pd.read_csv(curves, dtype=str).drop_duplicates(["date", "curve", "calendar_days"])
    vertices.to_csv(curves, index=False)
    for path in (target / "snd").iterdir():
        multiply_register(path, times)
    for path in [each for each in (target / "yahoo").iterdir() if each.stem != "SP500TR"]:
        for ticker in (path.stem + suffix(copy) for copy in range(1, times)):
            path.with_stem(ticker).write_text(another_firm(path.read_text(), ticker))
    firms = pd.read_csv(leverage)[["ticker"]].drop_duplicates().assign(year=2000, td_share_pct=100)
    firms.to_csv(target / "inputs/utilities.csv", index=False)


if __name__ == "__main__":
    enlarge(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
