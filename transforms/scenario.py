"""Departures from a method: the analyst's overrides and a what-if's changes, checked."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ingest.errors import UsageError, unknown
from ingest.speech import tr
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
            labels = [catalog.label(name) for name in valid]
            raise FieldError("parameter", str(unknown("parameter", self.parameter, labels)))
        self._check_year(method)
        self._check_value(strictly)

    def _check_value(self, strictly: bool) -> None:
        figure, value = catalog.figures()[self.parameter], self.value
        low, high = figure.range or (0, 0)
        is_rate = figure.unit == "fraction"
        name = catalog.label(self.parameter)
        if not low <= value <= high:
            cause = tr(
                "{value:g} is implausible for {parameter}: expected {low:g} to {high:g}",
                value=value,
                parameter=name,
                low=low,
                high=high,
            )
            if is_rate and low <= value / 100 <= high:
                cause += tr(". For a percentage write {value:g}%", value=value)
            raise FieldError("value", cause)
        if strictly and is_rate and 0 < abs(value) < figure.smallest:
            cause = tr(
                "{percent:g}% is implausible for {parameter}. Write {percent:g} or {meant:g}%",
                percent=100 * value,
                parameter=name,
                meant=1e4 * value,
            )
            raise FieldError("value", cause)

    def _check_year(self, method: Method) -> None:
        first = method.first_application_year
        if not method.is_rolling and self.year != first:
            raise FieldError("year", str(unknown("year", self.year, [first])))
        if self.basis == "reference":
            first = method.reference_years(first)[0]
        if self.year < first:
            cause = str(unknown("year", self.year, [tr("{first} and later", first=first)]))
            raise FieldError("year", cause)


class DatedRule(NamedTuple):
    """Another value for one of the method's rules, in both segments."""

    name: str
    from_year: int
    value: float


class FieldError(UsageError):
    def __init__(self, column: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column


@dataclass(frozen=True)
class Scenario:
    rules: tuple[DatedRule, ...] = ()
    excluded: tuple[str, ...] = ()  # firms of an earlier method's study
    reading: str = "practice"
    weekday: str = "friday"
    windows: tuple[tuple[str, tuple[int, int]], ...] = ()  # of an earlier method, by parameter
    statistics: tuple[tuple[str, str], ...] = ()
    through_year: int = 0  # look at reference years this far, even with no data
    recompute: bool = False  # take every reference year from the series, and settle none
    outlook_years: int = 5
    assumptions: dict[tuple[str, str], float] = field(default_factory=dict)  # by method and name
