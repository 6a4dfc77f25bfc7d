"""The real market of 2026 raises no alarm, and each threshold keeps its margin."""

import pytest
from pytest import approx

from tests.bench import thresholds
from tests.support.harness import DISTRIBUTION, METHOD, ROOT, Project


@pytest.fixture(scope="module")
def markets(shared, tmp_path_factory):
    projects = {}
    for curve in thresholds.CURVES:
        root = tmp_path_factory.mktemp(curve)
        projects[curve] = Project(root / "data")
        projects[curve].ingest(thresholds.mirror_of_2026(root / "mirror", curve))
    return {curve: project.calculate() for curve, project in projects.items()}


@pytest.mark.parametrize("curve", thresholds.CURVES)
def test_only_what_the_analyst_must_give_blocks(markets, curve):
    blocks = [{*markets[curve].blocking(2027, method)} for method in (METHOD, DISTRIBUTION)]
    assert blocks[0] <= {"equal_weights", "firms_left_out"} and blocks[1] - blocks[0] == {
        "assumed_rule"
    }


def test_the_market_with_b3s_curve_of_november_is_sealed_and_verified(markets, tmp_path):
    project = markets["nov"].copy(tmp_path / "data").confirm_depreciation(2026).build()
    project.ok("dispatch", 2027, *project.accepting(2027))
    rates = {row["method"]: row["wacc_after_tax"] for row in project.json("verify", 2027)}
    assert rates == approx({METHOD: 0.077308, DISTRIBUTION: 0.077499}, abs=5e-7)


def test_each_threshold_has_the_margin_that_the_docs_state(markets):
    measured = thresholds.measure([*markets.values()])
    assert not [each.line for each in measured if each.margin < thresholds.LEAST_MARGIN]
    table = (ROOT / "docs/thresholds.md").read_text(encoding="utf-8").splitlines()
    assert not [each.line for each in measured if each.line not in table]
