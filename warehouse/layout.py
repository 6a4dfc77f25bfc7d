"""The rows of the result table of §23, with room for the earlier methods' extra figures."""

from collections.abc import Iterator
from typing import NamedTuple

from warehouse.database import Row


class Section(NamedTuple):
    en: str
    pt: str
    figures: tuple[str, ...]


_SECTIONS = (
    Section(
        "Equity",
        "Remuneração de Capital Próprio",
        (
            "risk_free",
            "beta",
            "market_premium",
            "business_premium",
            "activity_premium",
            "country_risk",
            "cost_of_equity",
            "cost_of_equity_real",
        ),
    ),
    Section(
        "Debt",
        "Remuneração de Capital de Terceiros",
        (
            "debenture_yield",
            "issuance_cost",
            "credit_spread",
            "cost_of_debt",
            "cost_of_debt_real",
            "tax_rate",
            "cost_of_debt_after_tax",
        ),
    ),
    Section("Capital structure", "Estrutura de Capital", ("equity_share", "debt_share")),
    Section(
        "Weighted average cost of capital",
        "Taxa Regulatória de Remuneração do Capital - Média Ponderada",
        ("wacc_nominal", "inflation", "wacc_after_tax", "wacc_before_tax"),
    ),
)


def sections(rate: Row) -> Iterator[Section]:
    """The sections and figures that this rate has."""
    for section in _SECTIONS:
        if figures := tuple(name for name in section.figures if rate[name] is not None):
            yield section._replace(figures=figures)


def headline(rate: Row) -> str:
    """The name of the figure that the method sets."""
    return "cost_of_equity" if rate["wacc_after_tax"] is None else "wacc_after_tax"
