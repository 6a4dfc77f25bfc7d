"""The weekdays on which B3 may be closed. An empty reply for any other day is B3's own fault."""

from datetime import date

from dateutil.easter import easter

# National holidays, São Paulo's (kept until 2021), and the eves of Christmas and the New Year.
_FIXED = {
    *((1, 1), (4, 21), (5, 1), (9, 7), (10, 12), (11, 2), (11, 15), (11, 20), (12, 25)),
    *((1, 25), (7, 9), (12, 24), (12, 31)),
}
_FROM_EASTER = (-48, -47, -2, 60)  # Carnival, Good Friday and Corpus Christi
_WORLD_CUP_OPENING = date(2014, 6, 12)


def can_be_closed(day: date) -> bool:
    last_weekday_of_year = day.month == 12 and day.day >= 29 and day.weekday() == 4
    return (
        (day.month, day.day) in _FIXED
        or (day - easter(day.year)).days in _FROM_EASTER
        or last_weekday_of_year
        or day == _WORLD_CUP_OPENING
    )
