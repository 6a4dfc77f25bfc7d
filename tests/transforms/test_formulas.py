import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from transforms import catalog, models
from warehouse.database import scratch

COMPONENTS = st.fixed_dictionaries(
    {"beta": st.floats(0.2, 1.5), "debt_share": st.floats(0.1, 0.8), "tax_rate": st.floats(0, 0.5)}
    | dict.fromkeys(
        ("risk_free", "market_premium", "debenture_yield", "issuance_cost"), st.floats(0, 0.1)
    )
)


@pytest.fixture(scope="module")
def database():
    with scratch() as database:
        database.connection.execute(models.script("formulas"))
        yield database


def solve(database, *values):
    return database.column("SELECT solve_debt_share(?, ?, ?, ?, ?, ?, ?)", *values)[0]


def test_the_capital_structure_of_the_2026_dispatch(database):
    share = solve(database, 0.05363, 0.293106, 0.06964, 0.065866, 0.34, 0.0307, 3)
    assert share == approx(0.39774, abs=5e-6)


@given(
    st.floats(0, 0.09),
    st.floats(0.1, 0.8),
    st.floats(0.02, 0.08),
    st.floats(0, 0.1),
    st.floats(0, 0.4),
)
def test_the_debt_share_satisfies_its_equation(database, risk_free, unlevered, premium, debt, tax):
    share = solve(database, risk_free, unlevered, premium, debt, tax, 0.0307, 3)
    equity = risk_free + unlevered * (1 + (1 - tax) * share / (1 - share)) * premium
    before_tax = (1 - share) * equity / (1 - tax) + share * debt
    assert share == approx(3 * (0.0307 + before_tax), abs=1e-12)


@given(st.floats(0, 0.05), st.floats(0.02, 0.25), st.floats(-0.02, 0.12))
def test_pre_cancels_at_the_whole_of_di(database, spread, pre, dic):
    query = "SELECT di_real_yield(1, $1, NULL, $3) - di_real_yield(1 + 1e-12, $1, $2, $3)"
    assert database.column(query, spread, pre, dic)[0] == approx(0, abs=1e-10)


@settings(max_examples=25)
@given(COMPONENTS, COMPONENTS)
def test_a_change_splits_into_parts_that_add_up_and_reverse(database, before, after):
    def rate(v):
        equity = v["risk_free"] + v["beta"] * v["market_premium"]
        debt = (v["debenture_yield"] + v["issuance_cost"]) * (1 - v["tax_rate"])
        return equity + v["debt_share"] * (debt - equity)

    forth, back = database.attribute([(before, after), (after, before)])
    assert sum(forth.values()) == approx(rate(after) - rate(before), abs=1e-13)
    assert forth == approx({name: -part for name, part in back.items()}, abs=1e-13)


@pytest.mark.parametrize("table", ["rates", "parameters"])
def test_each_declared_formula_gives_what_the_sql_gave(built, table):
    query = "PIVOT (FROM parameters WHERE origin <> 'published') ON parameter USING max(value) "
    query += "GROUP BY method, reference_year"
    tried = set()
    for row in built.sql("FROM rates" if table == "rates" else query):
        known = {name: value for name, value in row.items() if isinstance(value, float)}
        for name in known.keys() & catalog.figures().keys():
            if formula := catalog.figures()[name].formula(known):
                assert eval(formula, {}, known) == approx(known[name], abs=1e-14), name
                tried.add(name)
    assert tried >= (
        {"wacc_nominal", "cost_of_debt"} if table == "rates" else {"beta", "debt_share"}
    )
