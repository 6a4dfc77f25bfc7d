"""How much of CVM's text is read, and what CVM alone finds of 2025, on the recorded samples."""

import csv
import io
import subprocess
import sys
from statistics import fmean

from ingest.sources.cvm import rates
from tests.support.harness import built_from

REGISTER = "snd/caracteristicas_2026-08-06.csv"
_SAMPLE = """
    SELECT method, coalesce(cvm_number, code) AS name, real_yield
    FROM debenture_sample sample LEFT JOIN cvm_series USING (code)
    WHERE included AND reference_year = 2025 AND issue_year = 2025
        AND sample.issue_date <= '2025-09-15'
"""


def rehearsal_with_cvm(shared, root):
    mirror = root / "mirror"
    subprocess.run([sys.executable, shared / "tools/rehearse.py", "2026", mirror], check=True)
    (mirror / "cvm").symlink_to(shared / "samples/cvm/relaid")
    return built_from(mirror, root / "data")


def with_register(project, mirror, change):
    """Each row of the newest export changed, or dropped by None."""
    with (mirror / REGISTER).open(encoding="utf-8") as file:
        rows = [changed for row in csv.DictReader(file) if (changed := change(row))]
    writer = csv.DictWriter(text := io.StringIO(), rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return project.forget_file(REGISTER).put("snd", "changed.csv", text.getvalue().encode())


def _texts(shared, project):
    with (shared / "samples/cvm/series_flattened.csv").open(encoding="utf-8-sig") as file:
        series = list(csv.DictReader(file))
    texts = [(s["numeroRegistro"][8:], s["taxaRemuneracao"], s["remuneracaoFinal"]) for s in series]
    read = [(number, found[0]) for number, *both in texts if (found := rates.read(*both))]
    query = "FROM debentures WHERE NOT from_cvm AND spread IS NOT NULL"
    theirs = {row["cvm_number"]: row for row in project.sql(query)}
    agree = [
        abs(rate.spread - row["spread"]) < 5e-7
        and rate.index in (None, row["index"])
        and rate.index_share in (None, row["index_share"])
        for number, rate in read
        if (row := theirs.get(number))
    ]
    print(
        f"\nCVM: {len(texts)} series, {sum(any(both) for _, *both in texts)} with a text, "
        f"{len(read)} read, {sum(bool(rate.index) for _, rate in read)} with an index; "
        f"{sum(agree)} of {len(agree)} agree with SND."
    )


def report(shared, work):
    def of_2024(row):
        return row["Data de Emissao"][-4:] < "2025" and row | {"Data Ult. VNA": "31/12/2024"}

    def sample(project):
        return {(r["method"], r["name"]): r["real_yield"] for r in project.calculate().sql(_SAMPLE)}

    whole = rehearsal_with_cvm(shared, work)
    _texts(shared, whole)
    older = with_register(whole.copy(work / "older"), work / "mirror", of_2024)
    found = {
        "The register": sample(whole),
        "CVM, with a register of the year before": sample(older),
        "CVM, with no register at all": sample(whole.copy(work / "none").forget("snd")),
    }
    for title, yields in found.items():
        same = sum(abs(yields.get(k, 9) - v) < 1e-6 for k, v in found["The register"].items())
        means = (fmean(v for (m, _), v in yields.items() if m[0] == first) for first in "gd")
        print(f"| {title} | {same} |", *(f"{mean:.2%} |" for mean in means))
