"""What was read in a workbook, and how closely its lists give its own yearly figures."""

import json
from collections.abc import Mapping

import pandas as pd

from ingest.code_names import word
from ingest.sources.workbook.lists import window_mean
from ingest.translation import from_stored, tr

_SEGMENTS = {"T": "transmission", "D": "distribution"}
_COST_CLASSES = {"T": "transmission", "GT": "transmission", "D": "distribution"}
# Half of the last digit that is shown, in basis points.
_EXACT = 0.005


def _span(years: "pd.Series[int]") -> str:
    first, last = int(years.min()), int(years.max())
    lacking = sorted(set(range(first, last + 1)) - set(years))
    but = tr(", except {listed}", listed=", ".join(map(str, lacking))) if lacking else ""
    return (
        str(first)
        if first == last
        else tr("{first} to {last}{but}", first=first, last=last, but=but)
    )


def _closeness(stated: pd.DataFrame, years: "pd.Series[int]", values: "pd.Series[float]") -> str:
    if stated.empty:
        return tr("The workbook states no yearly figure to compare them with.")
    listed = [(year, value) for year, value in zip(years, values, strict=True) if pd.notna(value)]
    gaps = {
        year: 1e4 * (window_mean(listed, year) - value)
        for year, value in zip(stated["year"], stated["value"], strict=True)
    }
    apart = {year: gap for year, gap in gaps.items() if abs(gap) >= _EXACT}
    if not apart:
        return tr("Their means give all {count} of its yearly figures.", count=len(gaps))
    worst = max(apart, key=lambda year: abs(apart[year]))
    return tr(
        "Their means give {count} of its {total} yearly figures. The furthest is that of "
        "{worst}, where the rows give {apart:+.2f} bp.",
        count=len(gaps) - len(apart),
        total=len(gaps),
        worst=worst,
        apart=apart[worst],
    )


def _left_out(figures: pd.DataFrame, part: str) -> list[str]:
    left = figures[figures["parameter"].str.startswith(f"{part} ") & figures["sheet_row"].notna()]
    if left.empty:
        return []
    years = left["year"][left["year"] > 0]
    issued = (
        tr(", issued from {first} to {last}", first=years.min(), last=years.max())
        if len(years)
        else ""
    )
    return [
        tr(
            "  Rows of the {part} that cannot count: {count}{issued}. The last is at {cell}. A "
            "finding weighs any that a rate needs.",
            part=word(part),
            count=len(left),
            issued=issued,
            cell=from_stored(json.loads(left["cause"].iloc[-1])),
        )
    ]


def summary(frames: Mapping[str, pd.DataFrame]) -> str:
    """`frames` are the workbook's landed datasets, by name."""
    figures, debentures, costs = (
        frames[f"workbook_{n}"] for n in ("figures", "debentures", "costs")
    )

    def stated(basis: str, parameter: str) -> pd.DataFrame:
        return figures[(figures["basis"] == basis) & (figures["parameter"] == parameter)]

    lines = [tr("What was read:")]
    for basis, name in (
        ("reference", tr("Reference years of transmission")),
        ("distribution", tr("Reference years of distribution")),
        ("application", tr("Application years")),
    ):
        years = stated(basis, "wacc_after_tax")["year"]
        lines.append(f"  {name}: {_span(years) if len(years) else tr('none')}.")
    for (segment, name), basis in zip(
        _SEGMENTS.items(), ("reference", "distribution"), strict=True
    ):
        rows = debentures[debentures["segment"] == segment]
        yearly = stated(basis, "debenture_yield")
        closeness = _closeness(yearly, rows["issue_year"], rows["real_yield"]) if len(rows) else ""
        lines.append(
            tr(
                "  Debentures of {name}: {count}. {closeness}",
                name=word(name),
                count=len(rows),
                closeness=closeness,
            ).rstrip()
        )
    lines += _left_out(figures, "debentures")
    classes = costs["issuer_class"].map(lambda each: _COST_CLASSES.get(each, "others"))
    counts = ", ".join(
        tr("{count} of {segment}", count=(classes == n).sum(), segment=word(n))
        for n in (*_SEGMENTS.values(), "others")
    )
    issue_years = pd.to_datetime(costs["issue_date"]).dt.year
    closeness = _closeness(stated("reference", "issuance_cost"), issue_years, costs["yearly_cost"])
    lines.append(
        tr("  Issuance costs: {count}", count=len(costs))
        + (f" ({counts}). {closeness}" if len(costs) else ".")
    )
    return "\n".join([*lines, *_left_out(figures, "costs")])
