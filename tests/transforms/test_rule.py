"""Each model of rule/ alone: given a few rows, expect a few rows."""

from datetime import date, timedelta

import pyarrow as pa
import pytest
from pytest import approx

from tests.support.given import rows
from transforms import models
from warehouse.database import scratch

YEAR = {"scenario": "actual", "method": "m", "reference_year": 2025}
WINDOWS = YEAR | {
    **{"year_end": date(2025, 12, 31), "risk_free_start": date(2016, 1, 1)},
    **{"debenture_start": date(2016, 1, 1), "beta_start": date(2025, 9, 13)},
    **{"beta_end": date(2025, 9, 30), "anchor_year": 2024, "anchor": 0.06},
    **{"premium_first_year": 2023, "us_tax_rate": 0.2, "min_td_share": 0.5},
    **{"min_weeks_share": 0.9, "curve_max_age_days": 7, "whole_di_pre_max_age_days": 183},
    **{"anchor_months": 13, "beta_floor": 0.0, "beta_weekdays": [5], "counts_incentivised": False},
    **{
        "risk_free_statistic": "mean",
        "risk_free_reading": "practice",
        "debenture_statistic": "mean",
    },
}
SCENARIO = {"excluded": ["ZZZ"]}
COMBINING = {"method": "m", "application_year": 2026, "averaged_years": 2, "debt_averaged_years": 1}


def rules(reading):
    settings = (("beta_weekday", "friday"), ("issuance_cost_reading", reading))
    return rows("parameter choice", *settings, method="m", from_year=0, holds_until=9999)


METHOD = {
    **{"method": "m", "family": "rolling", "based_on": None, "segment": "T"},
    **{"segment_names": ["transmissora"], "sector_names": ["sa"], "holding_names": ["holding"]},
}
COMMON = {
    "reference_years": [WINDOWS],
    "in_scenario": [SCENARIO],
    "in_methods": [METHOD],
    "in_rules": rules("practice"),
    "application_rules": [COMBINING | {"equity_reading": "practice"}],
    "ledger_issuers": [{"method": "m", "since": 2025, "root": "6" * 8, "is_member": True}],
    "left_out": [{"scenario": "other", "kind": "day", "member": "", "date": date(2025, 3, 10)}],
}
DAY, FRIDAY = date(2025, 3, 10), date(2025, 9, 19)
WEEKS = [date(2025, 9, day) for day in (12, 19, 26)]
ISSUE = {
    **{"method": "m", "sheet_row": None, "code": "A", "issuer": "X", "cnpj": "1" * 14},
    **{"issue_date": DAY, "issue_year": 2025, "maturity_date": date(2027, 3, 10), "term_days": 730},
    **{"index": "DI", "index_share": 1.0, "spread": 0.01, "incentivised": False},
    **{"listed_pre": None, "listed_dic": None, "stated_real_yield": None, "from_analyst": False},
    **{"snapshot_id": "s", "in_segment": True, "issuer_reason_code": "by_name"},
    **{"left_off_register": False},
    **{"left_off_list": False, "decided_in": None, "is_costed": False, "lacks_terms": False},
}


def figures(year=2025, **values):
    base = {
        "scenario": "actual",
        "method": "m",
        "application_year": 2026,
        "reference_year": year,
        "is_last": year == 2025,
    }
    return rows("parameter value", *values.items(), **base)


QUOTES = rows(
    "date maturity buy_rate sell_rate",
    (DAY, 2030, 0.04, 0.06),
    (DAY, 2040, 0.06, 0.08),
    (FRIDAY, 2040, 0.09, 0.09),
)
DAILY = rows("date rate", (date(2015, 12, 31), 0.5), (DAY, 0.06), (FRIDAY, 0.09))
YEARLY = [
    *figures(2024, risk_free=0.04, beta=1.0, market_premium=0.04, debt_share=0.9),
    *figures(2025, risk_free=0.06, beta=0.5, market_premium=0.08, debt_share=0.4),
]
COSTS = {
    "known_costs": rows(
        "code is_transmission cost_share",
        ("T1", True, 0.2),
        ("D1", False, 0.5),
        **{"method": "m", "term_days": 365, "real_yield": 0.05, "since": 0, "until": 9999},
    )
}

# Each case: the model, its given tables, the columns to look at, and the rows expected.
CASES = [
    ("ntnb_daily", {"ntnb_quotes": QUOTES}, "rate bonds", [(0.06, 2), (0.09, 1)]),
    ("risk_free", {"ntnb_daily": DAILY, "ntnb_quotes": QUOTES}, "value observations", [(0.075, 2)]),
    (
        "risk_free",
        {
            "ntnb_daily": DAILY,
            "ntnb_quotes": QUOTES,
            "reference_years": [WINDOWS | {"risk_free_reading": "literal"}],
        },
        "value",
        [((0.05 + 0.08) / 2,)],
    ),
    (
        "risk_free",
        {
            **{"ntnb_daily": DAILY, "ntnb_quotes": QUOTES},
            "left_out": [COMMON["left_out"][0] | {"scenario": "actual"}],
        },
        "value observations",
        [(0.09, 1)],
    ),
    (
        "beta_firms",
        {
            "in_firms": rows("ticker", ["A"], method="m"),
            "utilities": rows(
                "ticker year td_share", ("B", 2020, 0.6), ("B", 2024, 0.7), ("C", 2026, 1)
            ),
            "new_tickers": rows("old_ticker new_ticker since", ("B", "B2", 2026)),
            "firm_decisions": rows("ticker year counts", ("A", 2024, False), ("A", 2026, True)),
        },
        "ticker td_share is_taken_out",
        [("A", None, True), ("B", 0.7, None)],
    ),
    (
        "beta_weeks",
        {"weekly_returns": rows("ticker week_end weekly_return", ("^SP500TR", FRIDAY, 0.01))},
        "week_end market_return",
        [(FRIDAY, 0.01), (date(2025, 9, 26), None)],
    ),
    (
        "weekly_returns",
        {
            "prices": rows(
                "date total_return_index",
                *(
                    (date(2025, 9, day), level)
                    for day, level in ((4, 100.0), (8, 1.0), (12, 110.0), (26, 9.0))
                ),
                ticker="A",
                segment=0,
            )
        },
        "week_end weekly_return",
        [(date(2025, 9, 5), None), (date(2025, 9, 12), 0.1), (date(2025, 9, 26), None)],
    ),
    (
        "levered_betas",
        {
            "beta_weeks": rows(
                "week_end market_return", *zip(WEEKS, (0.01, -0.03, 0.05), strict=True), **YEAR
            ),
            "weekly_returns": rows(
                "week_end weekly_return",
                *zip(WEEKS, (0.006, -0.014, None), strict=True),
                ticker="A",
            ),
        },
        "levered_beta weeks",
        [(0.5, 2)],
    ),
    (
        "firm_leverage",
        {
            "leverage": rows(
                "date net_debt",
                (FRIDAY - timedelta(days=1), 5.0),
                (FRIDAY, 10.0),
                (date(1999, 3, 31), 90.0),
                ticker="A",
                market_cap=5.0,
            )
        },
        "leverage_figures mean_leverage",
        [(2, 1.5)],
    ),
    (
        "firm_betas",
        {
            "beta_firms": rows(
                "ticker td_share",
                ("A", 0.5),
                ("B", 1.0),
                ("C", 0.49),
                ("D", 1.0),
                is_taken_out=False,
                **YEAR,
            ),
            "beta_weeks": rows("market_return", *[[0.01]] * 10, **YEAR),
            "levered_betas": rows(
                "ticker weeks",
                ("A", 9),
                ("B", 10),
                ("C", 10),
                ("D", 8),
                levered_beta=0.9,
                last_week=FRIDAY,
                **YEAR,
            ),
            "firm_leverage": rows(
                "ticker", "A", "B", "C", "D", leverage_figures=1, mean_leverage=1.0, **YEAR
            ),
        },
        "reason_code unlevered_beta weight",
        [
            ("few_weeks", 0.5, 0),
            ("included", 0.5, 1 / 3),
            ("included", 0.5, 2 / 3),
            ("low_td_share", 0.5, 0),
        ],
    ),
    (
        "unlevered_beta",
        {
            "firm_betas": rows(
                "ticker weight unlevered_beta included",
                ("A", 0.25, 0.4, True),
                ("B", 0.75, 0.8, True),
                ("C", 0.0, 9.0, False),
                last_week=FRIDAY,
                beta_floor=0.0,
                **YEAR,
            ),
        },
        "value observations",
        [(0.7, 2)],
    ),
    (
        "monthly_premium",
        {
            "month_ends": rows(
                "series month value",
                ("S&P 500", date(2024, 3, 1), 100.0),
                ("S&P 500", date(2025, 3, 1), 112.0),
                ("DGS10", date(2025, 3, 1), 0.04),
                segment=0,
            )
        },
        "month premium",
        [(date(2024, 3, 1), None), (date(2025, 3, 1), 0.08)],
    ),
    ("premium_steps", {}, "direction month", [(1, date(2025, m, 1)) for m in range(1, 13)]),
    (
        "premium_steps",
        {"reference_years": [WINDOWS | {"year_end": date(2024, 9, 30)}]},
        "direction month",
        [(-1, date(2024, m, 1)) for m in (10, 11, 12)],
    ),
    (
        "market_premium",
        {
            "premium_steps": rows("month", [DAY], [FRIDAY], direction=1, **YEAR),
            "monthly_premium": rows("month premium", (DAY, 0.1), (FRIDAY, 0.32)),
        },
        "value observations",
        [((0.06 * 13 + 0.42) / 15, 15)],
    ),
    (
        "issuer_segments",
        {
            "debentures": rows(
                "code cnpj issuer",
                ("A", "1" * 14, "Transmissora SA"),
                ("B", "2" * 14, "Transmissora SA"),
                ("C", "3" * 14, "Grupo"),
                ("D", "4" * 14, "TRANSMISSORA SA"),
                ("E", "5" * 14, "Transmissora Holding SA"),
                ("F", "6" * 14, "Grupo"),
                issue_date=DAY,
            ),
            "issuers": rows("cnpj segment", ("1" * 8 + "000299", "none")),
            "workbook_debentures": rows(
                "code segment", ("A", "T"), ("B", "D"), issue_year=2025, sheet_row=4
            ),
            "cvm_series": rows("code cnpj", ("Z", "9" * 14)),
            "concession_holders": rows("cnpj", ["2" * 14], ["3" * 14]),
        },
        "code issuer_reason_code in_segment",
        [
            ("A", "by_issuers_table", False),
            ("B", "by_listed_issuer", False),
            ("C", "by_siget", True),
            ("D", "by_name", True),
            ("E", "by_nothing", False),
            ("F", "by_sealed_issuer", True),
        ],
    ),
    (
        "curve_needs",
        {
            "issues": [
                ISSUE,
                ISSUE | {"code": "B", "spread": 0.0},
                ISSUE | {"code": "C", "sheet_row": 4},
                ISSUE | {"code": "D", "index": "IPCA"},
            ]
        },
        "code curve max_age",
        [("A", "DIC", 7), ("A", "PRE", 183), ("B", "DIC", 7)],
    ),
    (
        "debenture_curves",
        {
            "curve_needs": rows(
                "code term_days",
                ("A", 500),
                ("B", 9000),
                method="m",
                curve="DIC",
                issue_date=DAY,
                max_age=7,
            ),
            "curves": rows(
                "date calendar_days rate",
                (date(2025, 3, 6), 500, 0.9),
                (date(2025, 3, 7), 400, 0.04),
                (date(2025, 3, 7), 800, 0.08),
                (date(2025, 3, 11), 500, 0.9),
                **{"curve": "DIC", "from_analyst": False, "snapshot_id": "s"},
            ),
        },
        "code rate",
        [("A", 0.05), ("B", 0.08)],
    ),
    (
        "priced_issues",
        {
            "issues": [
                ISSUE | {"index_share": 1.1, "void_reason": None},
                ISSUE | {"code": "B", "index": "IPCA", "spread": 0.06, "incentivised": True},
                ISSUE | {"code": "C"},
                ISSUE | {"code": "D", "index": "IPCA", "left_off_list": True, "decided_in": True},
            ],
            "debenture_curves": rows(
                "curve rate", ("PRE", 0.1), ("DIC", 0.05), method="m", code="A", from_analyst=False
            ),
        },
        "code real_yield reason_code",
        [
            ("A", 1.12 * 1.05 / 1.1 - 1, "included"),
            ("B", 0.06, "incentivised"),
            ("C", None, "curve_missing"),
            ("D", 0.01, "included"),
        ],
    ),
    (
        "debenture_yield",
        {
            "sample_series": rows(
                "issue_year real_yield reason_code",
                *((2015, 0.9, "included"), (2016, 0.04, "included"), (2025, 0.08, "included")),
                *((2025, 0.9, "incentivised"), (2026, 0.9, "included")),
                **{"scenario": "actual", "method": "m", "code": "A", "since": 0, "until": 9999},
            )
        },
        "value observations",
        [(0.06, 2)],
    ),
    (
        "issue_costs",
        COSTS,
        "code yearly_cost",
        [("D1", 1.05), ("T1", 0.25 * 1.05)],
    ),
    ("issue_costs", COSTS | {"in_rules": rules("literal")}, "code", [("T1",)]),
    (
        "issuance_cost",
        {
            "issue_costs": rows(
                "issue_year yearly_cost",
                (2015, 0.9),
                (2016, 0.002),
                (2025, 0.004),
                **{"scenario": "actual", "method": "m", "code": "A", "since": 0, "until": 9999},
            )
        },
        "value observations",
        [(0.003, 2)],
    ),
    (
        "activity_premium",
        {
            "in_methods": [METHOD, METHOD | {"method": "d", "based_on": "m"}],
            "chosen_inputs": rows(
                "method value",
                ("m", 0.06),
                ("d", 0.055),
                scenario="actual",
                reference_year=2025,
                parameter="debenture_yield",
            ),
        },
        "method value",
        [("d", -0.005)],
    ),
    (
        "capital_structure",
        {
            "yearly_inputs": figures(
                **{
                    "risk_free": 0.05362915,
                    "unlevered_beta": 0.29310619,
                    "market_premium": 0.06963993,
                },
                **{"debenture_yield": 0.06068508, "issuance_cost": 0.00518102, "tax_rate": 0.34},
                **{"depreciation_rate": 0.0307, "debt_to_ebitda": 3.0},
            )
        },
        "debt_share beta",
        [(0.39773941, 0.42086272)],  # as ANEEL published them for 2025
    ),
    (
        "application",
        {"figures_of_rates": YEARLY},
        "parameter value",
        [("beta", 0.75), ("debt_share", 0.4), ("market_premium", 0.06), ("risk_free", 0.05)],
    ),
    (
        "application",
        {
            "figures_of_rates": YEARLY,
            "application_rules": [COMBINING | {"equity_reading": "literal"}],
        },
        "parameter value",
        [
            ("beta", 0.75),
            ("covariance", -0.005),
            ("debt_share", 0.4),
            ("market_premium", 0.06),
            ("risk_free", 0.05),
        ],
    ),
    (
        "wacc",
        {
            "components": figures(
                **{
                    "risk_free": 0.05,
                    "beta": 0.5,
                    "market_premium": 0.08,
                    "activity_premium": 0.01,
                },
                **{
                    "debenture_yield": 0.06,
                    "issuance_cost": 0.02,
                    "debt_share": 0.4,
                    "tax_rate": 0.25,
                },
            )
        },
        "cost_of_equity cost_of_debt wacc_after_tax wacc_before_tax",
        [(0.1, 0.08, 0.084, 0.112)],
    ),
]


@pytest.mark.parametrize(("name", "given", "columns", "expected"), CASES, ids=[c[0] for c in CASES])
def test_a_model_of_the_rule(name, given, columns, expected):
    with scratch() as database:
        connection = database.connection
        connection.execute(models.script("formulas") + models.script("helpers"))
        for table, content in (COMMON | given).items():
            connection.register(table, pa.Table.from_pylist(content))
        chosen = ", ".join(columns.split())
        query = f"SELECT {chosen} FROM ({models.models()[name].query}) ORDER BY ALL"
        found = connection.execute(query).fetchall()
    assert len(found) == len(expected)
    for row, wanted in zip(found, expected, strict=True):
        assert list(row) == [approx(v, abs=2e-8) if isinstance(v, float) else v for v in wanted]


def test_every_model_of_the_rule_has_a_case():
    numbered = models.SQL_FOLDER.glob("*/[0-9]*.sql")
    assert {path.stem.partition("_")[2] for path in numbered} == {case[0] for case in CASES}
