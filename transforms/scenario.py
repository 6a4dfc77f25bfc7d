"""Departures from a method: the analyst's overrides and a what-if's changes, checked."""

from dataclasses import dataclass, field

from ingest.errors import UsageError, unknown
from transforms import catalog
from transforms.catalog import Method

READINGS = ("practice", "literal")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")
STATISTICS = ("mean", "median", "median_of_yearly_means")


@dataclass(frozen=True)
class Override:
    method: str
    basis: str
    year: int
    parameter: str
    value: float
    reason: str

    def check(self, strictly: bool = True) -> None:
        """Raises a `FieldError` that says which field is at fault."""
        try:
            method = catalog.method_named(self.method)
        except UsageError as error:
            raise FieldError("method", str(error)) from None
        valid = method.settable(self.basis)
        if self.parameter not in valid:
            raise FieldError("parameter", str(unknown("parameter", self.parameter, valid)))
        self._check_year(method)
        figure = catalog.figures()[self.parameter]
        low, high = figure.range or (0, 0)
        if not low <= self.value <= high:
            hint = f". For a percentage write {self.value:g}%" if figure.unit == "fraction" else ""
            cause = (
                f"{self.value:g} is implausible for {self.parameter}: expected {low:g} to {high:g}"
            )
            raise FieldError("value", cause + (hint if low <= self.value / 100 <= high else ""))
        if strictly and figure.unit == "fraction" and 0 < abs(self.value) < figure.smallest:
            cause = f"{100 * self.value:g}% is implausible for {self.parameter}"
            raise FieldError(
                "value", f"{cause}. Write {self.value * 100:g} or {self.value * 1e4:g}%"
            )

    def _check_year(self, method: Method) -> None:
        first = method.first_application_year
        if not method.is_rolling and self.year != first:
            raise FieldError("year", str(unknown("year", self.year, [first])))
        if self.basis == "reference":
            first = method.reference_years(first)[0]
        if self.year < first:
            raise FieldError("year", str(unknown("year", self.year, [f"{first} and later"])))


class FieldError(UsageError):
    def __init__(self, column: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column


@dataclass(frozen=True)
class Scenario:
    overrides: tuple[Override, ...] = ()
    excluded: tuple[str, ...] = ()
    reading: str = "practice"
    weekday: str = "friday"
    windows: dict[str, tuple[int, int]] = field(default_factory=dict)
    statistics: dict[str, str] = field(default_factory=dict)
    through_year: int = 0  # look at reference years this far, even with no data
    recompute: bool = False  # take every reference year from the series, and settle none
    outlook_years: int = 5
    assumptions: dict[tuple[str, str], float] = field(default_factory=dict)  # by method and name
