"""What was read in a workbook, and how closely its lists give its own yearly figures."""

from collections.abc import Mapping

import pandas as pd

from ingest.sources.workbook.lists import window_mean

_SEGMENTS = {"T": "transmission", "D": "distribution"}
_COST_CLASSES = {"T": "transmission", "GT": "transmission", "D": "distribution"}
# Half of the last digit that is shown, in basis points.
_EXACT = 0.005


def _span(years: "pd.Series[int]") -> str:
    first, last = int(years.min()), int(years.max())
    lacking = sorted(set(range(first, last + 1)) - set(years))
    but = f", except {', '.join(map(str, lacking))}" if lacking else ""
    return str(first) if first == last else f"{first} to {last}{but}"


def _closeness(stated: pd.DataFrame, years: "pd.Series[int]", values: "pd.Series[float]") -> str:
    if stated.empty:
        return "The workbook states no yearly figure to compare them with."
    listed = [(year, value) for year, value in zip(years, values, strict=True) if pd.notna(value)]
    gaps = {
        year: 1e4 * (window_mean(listed, year) - value)
        for year, value in zip(stated["year"], stated["value"], strict=True)
    }
    apart = {year: gap for year, gap in gaps.items() if abs(gap) >= _EXACT}
    if not apart:
        return f"Their means give all {len(gaps)} of its yearly figures."
    worst = max(apart, key=lambda year: abs(apart[year]))
    return (
        f"Their means give {len(gaps) - len(apart)} of its {len(gaps)} yearly figures. The "
        f"furthest is that of {worst}, where the rows give {apart[worst]:+.2f} bp."
    )


def _left_out(figures: pd.DataFrame, part: str) -> list[str]:
    left = figures[figures["parameter"].str.startswith(f"{part} ") & figures["sheet_row"].notna()]
    if left.empty:
        return []
    years = left["year"][left["year"] > 0]
    issued = f", issued from {years.min()} to {years.max()}" if len(years) else ""
    return [
        f"  Rows of the {part} that cannot count: {len(left)}{issued}. The last is at "
        f"{left['cell'].iloc[-1]}. A finding weighs any that a rate needs."
    ]


def summary(frames: Mapping[str, pd.DataFrame]) -> str:
    """`frames` are the workbook's landed datasets, by name."""
    figures, debentures, costs = (
        frames[f"workbook_{n}"] for n in ("figures", "debentures", "costs")
    )

    def stated(basis: str, parameter: str) -> pd.DataFrame:
        return figures[(figures["basis"] == basis) & (figures["parameter"] == parameter)]

    lines = ["What was read:"]
    for basis, name in (
        ("reference", "Reference years of transmission"),
        ("distribution", "Reference years of distribution"),
        ("application", "Application years"),
    ):
        years = stated(basis, "wacc_after_tax")["year"]
        lines.append(f"  {name}: {_span(years) if len(years) else 'none'}.")
    for (segment, name), basis in zip(
        _SEGMENTS.items(), ("reference", "distribution"), strict=True
    ):
        rows = debentures[debentures["segment"] == segment]
        yearly = stated(basis, "debenture_yield")
        closeness = _closeness(yearly, rows["issue_year"], rows["real_yield"]) if len(rows) else ""
        lines.append(f"  Debentures of {name}: {len(rows)}. {closeness}".rstrip())
    lines += _left_out(figures, "debentures")
    classes = costs["issuer_class"].map(lambda each: _COST_CLASSES.get(each, "others"))
    counts = ", ".join(f"{(classes == n).sum()} of {n}" for n in (*_SEGMENTS.values(), "others"))
    issue_years = pd.to_datetime(costs["issue_date"]).dt.year
    closeness = _closeness(stated("reference", "issuance_cost"), issue_years, costs["yearly_cost"])
    lines.append(
        f"  Issuance costs: {len(costs)}" + (f" ({counts}). {closeness}" if len(costs) else ".")
    )
    return "\n".join([*lines, *_left_out(figures, "costs")])
