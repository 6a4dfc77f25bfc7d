"""Whether a series' dates are those of the series that it claims to be."""

from datetime import date
from itertools import groupby, pairwise

import pandas as pd

from ingest.code_names import word
from ingest.errors import BadInput
from ingest.tables import edition
from ingest.translation import tr

_PERIODS = {
    "weekly": range(5, 11),
    "fortnightly": range(12, 19),
    "monthly": range(26, 36),
    "quarterly": range(85, 97),
    "half-yearly": range(177, 189),
    "yearly": range(359, 372),
}
# So many regular steps in a row are no run of holidays, even amid daily rows.
_RUN = 8


def check_period(frame: pd.DataFrame, expected: str) -> None:
    """Refuses a series, or a stretch of one, whose dates come at a longer period than expected."""
    days: list[date] = sorted(set(frame["date"]))

    def period(step: tuple[date, date]) -> str:
        length = (step[1] - step[0]).days
        return next((name for name, lengths in _PERIODS.items() if length in lengths), expected)

    for name, group in groupby(pairwise(days), period) if edition.at_least(2) else ():
        steps = list(group)
        if name != expected and len(steps) >= max(3, min(_RUN, 0.7 * (len(days) - 1))):
            raise BadInput(
                tr(
                    "it has {frequency} bars from {first} to {last}, but the series must be "
                    "{expected}. Export it again with {expected} values",
                    frequency=word(name),
                    first=steps[0][0],
                    last=steps[-1][1],
                    expected=word(expected),
                )
            )


def check_trading_days(frame: pd.DataFrame) -> None:
    check_period(frame, "daily")
    weekend = [day for day in set(frame["date"]) if day.weekday() >= 5]
    if weekend and edition.at_least(2):
        day = min(weekend)
        place = (
            tr("row {row}: ", row=frame.loc[frame["date"] == day, "row"].iloc[0])
            if "row" in frame
            else ""
        )
        raise BadInput(
            tr(
                "{place}{day} is a {weekday}, when the market is closed. Are the dates a day off, "
                "or day and month swapped?",
                place=place,
                day=day,
                weekday=tr("Saturday") if day.weekday() == 5 else tr("Sunday"),
            )
        )
