"""The archive, the mirror and the analyst's folder."""

import gzip
import json
import shutil

import pytest

from ingest.store.analyst_tables import TABLES
from tests.support import synthetic
from tests.support.harness import built_from, contents
from tests.support.synthetic import OVERRIDES_HEADER, lines, write_mirror


def test_the_same_bytes_land_nothing_new(project, mirror):
    before = contents(project.root)
    assert {outcome.state for outcome in project.ingest(mirror).values()} == {
        "unchanged",
        "skipped",
    }
    assert contents(project.root) == before


def test_gzipped_files_in_any_order_of_rows_give_the_same_bits(built, mirror, tmp_path):
    other = shutil.copytree(mirror, tmp_path / "mirror [2]")
    for path in list(other.rglob("*.csv")):
        header, *rows = path.read_bytes().splitlines(True)
        path.with_suffix(".csv.gz").write_bytes(gzip.compress(b"".join([header, *reversed(rows)])))
        path.unlink()
    again = built_from(other, tmp_path / "d'água [x]")
    for table in ("rates", "parameters", "beta_sample", "rate_bridges"):
        assert again.sql(f"FROM {table}") == built.sql(f"FROM {table}")


def test_landed_files_are_made_again_from_the_raw_ones(project, built):
    shutil.rmtree(project.folder.landed)
    assert project.calculate().rate() == built.rate()


@pytest.mark.parametrize("name", ["DGS10.csv", "rows/*"])
def test_an_altered_file_is_named_and_not_sealed(project, name):
    accepting, path = project.accepting(), next(project.folder.raw.glob("fred/*/DGS10.csv"))
    next(path.parent.glob(name)).write_bytes(b"x")
    assert "is missing or no longer matches" in project.call("publish", 2026, *accepting).err


def test_a_refused_file_is_kept_aside_and_becomes_a_finding(project, built, tmp_path):
    project.ingest(write_mirror(tmp_path / "m", {"fred/DGS10.csv": b"<html>Busy</html>"}), ["fred"])
    assert [each.name for each in project.rejected] == ["DGS10.csv"]
    assert project.calculate().rate() == built.rate()
    assert "HTML page" in project.findings("rejected_file")


def test_a_recycled_ticker_is_refused_by_its_past_returns(project):
    result = project.add(
        "yahoo",
        "AEE.json",
        synthetic.yahoo_chart("AEE", synthetic.levels(0.4), firstTradeDate=1_700_000_000),
    )
    assert "one is another company's" in result.err
    jumpy = {day: 50 + day.day % 2 for day in synthetic.levels(1)}
    assert (
        "returns do not match"
        in project.add("yahoo", "AEE.json", synthetic.yahoo_chart("AEE", jumpy)).err
    )


def test_a_table_in_the_inputs_folder_replaces_the_mirrors_until_it_is_removed(project, built):
    own = project.folder.inputs / "Alavancagem.csv"
    own.write_bytes(lines("ticker,date,net_debt,market_cap", "AEE,2021-03-31,1,2"))
    assert len(project.calculate().sql("FROM leverage")) == 1
    own.unlink()
    assert project.calculate().rate() == built.rate()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("levrage.csv", b"x", "levrage.csv: its name is not that of a table. Valid: leverage"),
        (
            "utilities.csv",
            lines("ticker,year,td_share_pct", "AEE,2020,0.8"),
            "utilities.csv: row 2",
        ),
        (
            "overrides.csv",
            lines(OVERRIDES_HEADER, "generation-2020,reference,2025,debenture_yield,6.07,x"),
            "row 2, column value: 6.07 is implausible",
        ),
        (
            "overrides.csv",
            lines(OVERRIDES_HEADER, "generation-2020,reference,2025,yield,6%,x"),
            "row 2, column parameter: unknown parameter 'yield'. Valid: risk_free",
        ),
        (
            "overrides.csv",
            lines(OVERRIDES_HEADER, "generation-2020,reference,2025,beta,0.5,"),
            "row 2, column reason: it is empty",
        ),
    ],
    ids=["table name", "fraction", "percent", "parameter", "reason"],
)
def test_a_bad_table_is_refused_and_stops_a_build(project, name, content, message):
    assert message in project.add("inputs", name, content).err
    assert not list(project.folder.inputs.iterdir())
    warehouse = project.folder.warehouse.read_bytes()
    (project.folder.inputs / name).write_bytes(content)
    result = project.call("build")
    assert result.code == 1 and message in result.err
    assert project.folder.warehouse.read_bytes() == warehouse


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_every_template_reads_back_and_overwrites_nothing(empty, tmp_path, suffix):
    for table in TABLES:
        path = tmp_path / f"{table}.{suffix}"
        empty.ok("template", table, "--out", path)
        assert f"{table}: 0 rows" in empty.ok("add", table, path).out
        assert empty.call("template", table, "--out", path).code == 1
    assert empty.build().rate()["status"] == "from_published"


def test_a_folder_of_a_newer_format_is_refused_untouched(project):
    (project.root / "format.json").write_text(json.dumps({"format": 99}))
    before = contents(project.root)
    for command in (["show"], ["build"], ["run", "--offline"]):
        result = project.call(*command)
        assert result.code == 1 and "format 99, written by a newer proret-wacc" in result.err
    assert contents(project.root) == before
