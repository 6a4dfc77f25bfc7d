"""`wacc run` as the real command, with Prefect's embedded server."""

import json
import os
import re
import shutil

import pytest

from tests.support.harness import processes_of, without_standing


def assert_clean(project, result):
    assert result.code == 0, result.err
    assert not re.search("traceback|error|exception", result.err, re.IGNORECASE)
    assert not processes_of(project)


def test_offline_gives_the_published_years(first_run):
    empty, result = first_run
    assert_clean(empty, result)
    rates = re.findall(r"(\d{4}) .* ([\d.]+)% +\d+ +from_published", result.out)
    expected = ["7.72", "7.40", "6.96", "6.76", "6.93", "7.26", "7.56", "7.89", "8.00"]
    assert not (empty.root / "prefect").exists()
    assert rates == list(zip(map(str, range(2018, 2027)), expected, strict=True))


def test_a_run_for_one_year_keeps_the_others(empty, built, mirror):
    result = empty.spawn("run", "--mirror", mirror, "--year", 2026, "--format", "json")
    assert result.code == 1 and "do not rely on them" in result.err
    assert_clean(empty, result._replace(code=0))
    assert without_standing(json.loads(result.out)) == [empty.rate()]
    assert empty.sql("FROM ntnb_daily") == built.sql("FROM ntnb_daily") and empty.rate(2019)
    again = empty.spawn("run", "--mirror", mirror, "--year", 2035)
    assert (
        again.code == 1 and "no rate for 2035" in again.err and len(empty.sql("FROM history")) == 1
    )


def test_with_no_network_the_run_goes_on_with_what_is_landed(project, built, warmed):
    result = warmed(project).spawn("run", "--year", 2026, "--format", "json")
    assert without_standing(json.loads(result.out)) == [built.rate()]
    states = dict(re.findall(r"(?m)^(\w+) +(fresh|unchanged|stale|failed|skipped) ", result.err))
    assert (states["snd"], states["yahoo"], states["sec"]) == ("stale", "failed", "skipped")
    assert result.err.index("no SEC contact") < result.err.index("fetching")
    assert "cannot reach 127.0.0.1" in result.err and "wacc add snd" in result.err


def test_downloads_give_the_same_rates_as_the_mirror(empty, real, shared, publishers, warmed):
    publishers.mirror = shared / "sources"
    # A publisher serves one register, so the older one comes as an analyst would give it.
    empty.ok("add", "snd", shared / "sources/snd/caracteristicas_2017-01-17.tsv")
    empty.ok("add", "workbook", *(shared / "sources/workbook").iterdir())
    shutil.copytree(shared / "sources/inputs", empty.folder.inputs, dirs_exist_ok=True)
    result = warmed(empty).spawn(
        "run", env=os.environ | {"WACC_SEC_CONTACT": "Tests tests@example.org"}
    )
    assert_clean(empty, result)
    for table in ("rates", "parameters"):
        query = f"FROM {table} WHERE method LIKE '%-2020'"
        assert empty.sql(query) == real.sql(query)
    days = [path for path, *_ in publishers.asked("/b3/")]
    assert len(days) == len(set(days)) > 10
    assert all(re.search("TS(26|2512)", path) for path in days)  # the workbook has the earlier ones


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "--mirror", "no-such-folder"],
        ["run", "--offline", "--mirror", "."],
        ["run", "--years", "2026-2018"],
        ["ingest", "bloomberg"],
    ],
)
def test_a_wrong_call_exits_with_2_and_stores_nothing(empty, arguments):
    assert empty.call(*arguments).code == 2
    assert not empty.root.exists()
