"""Another value for each rule, which the invented February can bear."""

HEADER = "rule,value,first_application_year,citation,segment,restates"
ANCHOR = {"premium_anchor": "6.5%", "premium_anchor_year": 2022, "premium_first_year": 1950}
RECIPES = {
    "risk_free_statistic": "trimmed",
    "risk_free_reading": "literal",
    "beta_weekday": "all",
    "beta_floor": 0.9,
    "premium_years": 4,
    "extra_premium": "0.5%",
    "debenture_statistic": "median",
    "counts_incentivised": "yes",
    "issuance_cost_reading": "literal",
    "debt_averaged_years": 3,
    "equity_reading": "literal",
}
RULE_VALUES = {
    **RECIPES,
    **ANCHOR,
    **{"risk_free_years": 5, "beta_years": 3, "beta_last_month": 12, "debenture_years": 6},
    **{"min_td_share": 0.6, "min_weeks_share": 0.8, "min_firm_share": 0.5, "averaged_years": 3},
    **{"curve_max_age_days": 10, "whole_di_pre_max_age_days": 30, "us_tax_rate": "21%"},
    **{"debt_to_ebitda": 2.5, "depreciation_rate": "3.5%", "tax_rate": "30%"},
}


def revision(settings, year=2028, restates="no", segment=""):
    rows = (
        f"{name},{value},{year},REN 1/2027,{segment},{restates}" for name, value in settings.items()
    )
    return HEADER, *rows
