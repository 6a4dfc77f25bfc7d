"""What the seal of 2027 settled stays as it is in 2028, or blocks it with the cause."""

import json
import os
import random
import shutil

import pytest
from pytest import approx

from tests.support import february as world
from tests.support import invented_workbook
from tests.support.harness import BP, DISTRIBUTION, METHOD
from tests.support.invented_workbook import ISSUERS
from tests.support.synthetic import DEBENTURES_HEADER, HOLDER, OVERRIDES_HEADER

BOTH = (METHOD, DISTRIBUTION)
REGISTER, SEAL = "snd/caracteristicas.tsv", "publications/dispatch/2027/r1"
COSTS, DECISIONS = "code,amount,cost", "code,segment,reason"


@pytest.fixture
def project(year_after, tmp_path):
    return year_after.copy(tmp_path / "data")


def rates(project):
    return [project.rate(2028, method)["rate"] for method in BOTH]


def settled(project):
    where = "application_year = 2028 AND NOT is_last AND origin = 'settled'"
    return project.sql(
        f"SELECT method, reference_year, parameter, value FROM yearly_figures WHERE {where}"
    )


def finding(project, code, method=METHOD):
    (row,) = project.sql(f"FROM findings WHERE (code, method, year) = ('{code}', '{method}', 2028)")
    return row


def test_the_next_year_reads_the_seal_and_nothing_blocks_it(year_after, dispatched):
    assert [year_after.blocking(2028, method) for method in BOTH] == [[], []]
    assert "2026 by the sealed publication 2027@r1" in year_after.ok("show", 2028).said
    sample = f"FROM debenture_sample WHERE method = '{METHOD}' AND reference_year = 2027"
    assert {(row["issue_year"] < 2027, row["sealed_in"]) for row in year_after.sql(sample)} == {
        (True, 2027),
        (False, None),
    }
    assert year_after.rate(2027)["rate"] == dispatched.rate(2027)["rate"]


def test_tables_register_curves_and_workbook_that_lack_sealed_rows_change_nothing(
    project, year_after
):
    project.table("issuance_costs", COSTS).table("sample_decisions", DECISIONS)
    project.table("issuers", "cnpj,segment").confirm_depreciation(2027).forget("workbook")
    project.spoil(
        REGISTER, lambda row: None if row["code"].startswith(("NOVA", "L202")) else row, 2028
    )
    for day in world.CURVE_DAYS:
        project.forget("b3", str(day))
    assert rates(project.calculate()) == approx(rates(year_after), abs=1e-15)
    assert [project.blocking(2028, method) for method in BOTH] == [[], []]


def test_a_ruling_on_series_that_left_the_window_reopens_no_premium(project, year_after):
    project.table("sample_decisions", DECISIONS, *(f"L2014{n},none,x" for n in range(6, 10)))
    assert rates(project.calculate()) == rates(year_after)
    premiums = "SELECT value FROM settled_parameters WHERE parameter = 'activity_premium'"
    assert project.sql(premiums) == year_after.sql(premiums)


def test_a_late_cost_counts_from_the_open_year_on_and_is_named(project, year_after):
    project.table("issuance_costs", COSTS, "NOVA04,100,3").calculate()
    named = finding(project, "late_addition")
    assert "NOVA04" in named["message"] and not named["blocking"]
    assert named["effect"] == approx(rates(project)[0] - rates(year_after)[0], rel=1e-6)
    assert settled(project) == settled(year_after)


@pytest.mark.usefixtures("telling_changes")
def test_a_row_against_the_seal_blocks_with_its_effect_until_it_is_accepted(project, year_after):
    adding = project.add(
        "issuance_costs", "costs.csv", f"{COSTS}\nNOVA00,100,4\n".encode(), "--replace"
    )
    assert "Findings on the rate of 2028: - BLOCKING (contradicts_seal)" in adding.said
    found = finding(project.build(), "contradicts_seal")
    assert found["blocking"] and "NOVA00" in found["message"]
    assert found["effect"] == approx(rates(project)[0] - rates(year_after)[0], rel=1e-6)
    assert "BLOCKING (contradicts_seal)" in project.call("dispatch", 2028).said
    project.ok("dispatch", 2028, "--accept", "contradicts_seal=the prospectus was misread")
    assert settled(project) == settled(year_after)
    added = project.sql(f"FROM sealed_costs WHERE method = '{METHOD}' AND application_year = 2028")
    assert [(row["code"], row["cost_share"]) for row in added] == [("NOVA00", 0.04)]


def test_a_register_that_restates_sealed_terms_blocks_and_the_rows_stay(project, year_after):
    dearer = lambda row: row | {"spread": row["spread"] + 1} if "NOVA" in row["code"] else row  # noqa: E731
    assert rates(project.spoil(REGISTER, dearer, 2028).calculate()) == rates(year_after)
    found = finding(project, "contradicts_seal")
    assert found["blocking"] and "NOVA01" in found["message"] and found["effect"] < -BP


def damage_manifest(seal):
    with (seal / "manifest.json").open("a") as manifest:
        manifest.write(" ")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (damage_manifest, "manifest.json was altered"),
        (lambda seal: (seal / "ledger.json").unlink(), "ledger.json is missing"),
        (lambda seal: shutil.rmtree(seal.parents[2]), "its folder is missing"),
    ],
)
def test_a_seal_that_is_not_whole_blocks_the_years_that_need_it(project, damage, cause):
    damage(project.root / SEAL)
    said = project.call("publish", 2028).said
    assert "BLOCKING (damaged_publication)" in said and cause in said and "backup" in said
    assert not project.blocking(2026)


def test_a_workbook_that_disagrees_with_the_seal_blocks_with_both_values(project, year_after):
    project.put("workbook", "2027.xlsx", invented_workbook.content(2026))
    assert settled(project.calculate()) == settled(year_after)
    found = finding(project, "ledger_conflict")
    assert found["blocking"]
    assert "Sealed publication" in found["message"] and "workbook of 2027" in found["message"]


@pytest.fixture(scope="module")
def rectified(year_after, once):
    """2028 is sealed, and then 2027 again with another beta. With what that printed."""

    def rectify(root):
        project = year_after.copy(root)
        project.ok("dispatch", 2028)
        project.table(
            "overrides",
            "method,basis,year,parameter,value,reason",
            f"{METHOD},reference,2026,unlevered_beta,0.42,erratum",
            *(f"{DISTRIBUTION},reference,{y},depreciation_rate,3.84%,NT 1" for y in (2026, 2027)),
        ).build()
        said = [project.call("publish", 2027, "--rectify", "beta").said, project.blocking(2028)]
        said.append(project.ok("dispatch", 2027, "--rectify", "beta").said)
        (root / "said.json").write_text(json.dumps(said))

    root = once("rectified", rectify)
    return type(year_after)(root), *json.loads((root / "said.json").read_text())


def test_one_segment_alone_cannot_be_rectified_in_what_they_share(rectified):
    _, refusal, blocking, _ = rectified
    assert "unlevered_beta@2026" in refusal and "wacc dispatch 2027 --rectify" in refusal
    assert "contradicts_seal" in blocking


def test_the_latest_revision_settles(rectified):
    project = rectified[0].copy(rectified[0].root.with_name(f"latest-{os.getpid()}"))
    project.confirm_depreciation(2026, 2027).calculate()
    betas = project.sql(
        "FROM yearly_figures WHERE (application_year, reference_year, parameter) "
        "= (2028, 2026, 'unlevered_beta')"
    )
    assert [(row["value"], row["citation"][-7:]) for row in betas] == [(0.42, "2027@r2")] * 2


def test_a_rectification_names_the_seals_that_rest_on_the_old_revision(rectified, empty):
    project, *_, said = rectified
    assert "publications/dispatch/2028/r1 rests on the revision" in said
    rows = project.json("verify", 2028)
    assert [(row["agreement"], row["rectified"]) for row in rows] == [("to the last bit", SEAL)] * 2
    assert (
        empty.json("verify", project.folder.publications / "dispatch/2028/r1")[0]["rests_on"]
        == SEAL
    )


def changes_to_the_sealed_year(project, chance):
    """Each with the code of the finding that must name it, or None where it must pass unnoticed."""
    # The series that the seal has in a sample, and that have no cost.
    code = chance.choice(["NOVA03", "NOVA04", "NOVA05", "NOVA07", "NOVA08", "NOVA09"])
    other_segment = "T" if code >= "NOVA08" else "D"
    factor = chance.choice([0.5, 0.8, 1.3])
    one = lambda change: lambda row: change(row) if row["code"] == code else row  # noqa: E731
    in_2026 = lambda change: lambda row: change(row) if row["date"].year == 2026 else row  # noqa: E731
    curve = f"b3/TaxaSwap_{chance.choice(world.CURVE_DAYS):%Y%m%d}.txt"
    typed = f"NOVA04,X,{ISSUERS['T'][1]},2026-06-15,2031-06-15,IPCA,,{8 * factor},no"
    name = chance.choice(["risk_free", "market_premium", "debenture_yield"])
    # A ruling rightly reaches the open year's series too, so those are decided as they were.
    ruling = f"{ISSUERS[chance.choice('TD')][1]},none"
    open_year = [f"PROX{n:02},{'TD'[n >= 8]},x" for n in range(12)]
    cost = f"NOVA0{chance.randrange(3)},100,{3 * factor}"

    def spoil(file, change):
        return lambda: project.spoil(file, change, 2028)

    def table(name, *rows):
        return lambda: project.append(name, *rows)

    def rule_on_an_issuer():
        project.table("issuers", "cnpj,segment", ruling)
        project.append("sample_decisions", DECISIONS, *open_year)

    quotes = in_2026(lambda r: r | {"buy": r["buy"] + factor / 4, "sell": r["sell"] + factor / 4})
    overridden = f"{METHOD},reference,2026,{name},{6 * factor}%,x"
    return [
        (spoil(REGISTER, one(lambda row: None)), None),
        (spoil(REGISTER, one(lambda r: r | {"spread": r["spread"] * factor})), "contradicts_seal"),
        (spoil(REGISTER, one(lambda row: row | {"cnpj": HOLDER})), None),
        (spoil(curve, lambda row: row | {"DIC": row["DIC"] * factor}), "contradicts_seal"),
        (table("debentures", DEBENTURES_HEADER, typed), "contradicts_seal"),
        (table("sample_decisions", DECISIONS, f"{code},{other_segment},x"), "contradicts_seal"),
        (table("sample_decisions", DECISIONS, f"{code},none,x"), "contradicts_seal"),
        (rule_on_an_issuer, "contradicts_seal"),
        (table("issuance_costs", COSTS, cost), "contradicts_seal"),
        (table("overrides", OVERRIDES_HEADER, overridden), "contradicts_seal"),
        (spoil("tesouro/precotaxatesourodireto.csv", quotes), "control_failed"),
        (lambda: project.forget("workbook"), None),
    ]


def inputs(project):
    tables = ("debentures", "curves", "issuers", "sample_decisions", "issuance_costs", "overrides")
    queries = [f"SELECT * EXCLUDE (snapshot_id) FROM {table} ORDER BY ALL" for table in tables]
    return [*map(project.sql, [*queries, "FROM ntnb_daily", "FROM workbook_edition"])]


@pytest.mark.parametrize("seed", range(int(os.environ.get("CORRUPTIONS", 12))))
def test_a_change_to_a_sealed_years_inputs_leaves_the_next_rate_or_blocks_it_by_name(
    project, year_after, seed
):
    changes = changes_to_the_sealed_year(project, random.Random(seed))
    change, code = changes[seed % len(changes)]
    change()
    assert inputs(project.calculate()) != inputs(year_after), "the change did nothing"
    named = {row["code"] for row in project.sql("FROM findings WHERE year = 2028")}
    assert code is None or code in named
    for method, before, now in zip(BOTH, rates(year_after), rates(project), strict=True):
        blocking = project.blocking(2028, method)
        # The open year's own windows hold the sealed year's quotes, so those may move it a little.
        allowed = 0.5 * BP if code == "control_failed" else 1e-15
        assert now == approx(before, abs=allowed) or code in blocking
        assert code or not blocking
