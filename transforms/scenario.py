"""Departures from a method: the analyst's overrides and a what-if's changes, checked."""

from dataclasses import dataclass, field

from ingest.errors import UsageError, unknown
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method

STATISTICS = ("mean", "median", "median_of_yearly_means")


def check_figure(parameter: str, value: float, strictly: bool = True) -> None:
    """Raises `FieldError`."""
    figure = catalog.figures()[parameter]
    low, high = figure.range or (0, 0)
    is_rate = figure.unit == "fraction"
    name = catalog.label(parameter)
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
        check_figure(self.parameter, self.value, strictly)

    def _check_year(self, method: Method) -> None:
        first = method.first_application_year
        if not method.is_rolling and self.year != first:
            raise FieldError("year", str(unknown("year", self.year, [first])))
        if self.basis == "reference" and method.is_rolling:
            first -= max(r["value"] for r in method.rules() if r["parameter"] == "averaged_years")
        if self.year < first:
            cause = str(unknown("year", self.year, [tr("{first} and later", first=first)]))
            raise FieldError("year", cause)


class FieldError(UsageError):
    def __init__(self, column: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column


@dataclass(frozen=True)
class Scenario:
    excluded: tuple[str, ...] = ()  # firms of an earlier method's study
    windows: tuple[tuple[str, tuple[int, int]], ...] = ()  # of an earlier method, by parameter
    statistics: tuple[tuple[str, str], ...] = ()
    through_year: int = 0  # look at reference years this far, even with no data
    settled_until: int = catalog.LAST_YEAR  # later reference years are taken from the series
    rules_until: int = catalog.LAST_YEAR  # revisions for later application years are left out
    outlook_years: int = 5
    assumptions: dict[tuple[str, str], float] = field(default_factory=dict)  # by method and name
