"""The few models that Python makes from the rows of others. given.sql has their columns."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from transforms import finding_texts, schedule


class PythonModel(NamedTuple):
    needs: tuple[str, ...]
    function: Callable[..., Iterable[dict[str, Any]]]  # takes the rows of each of those


PYTHON_MODELS = {
    "worded": PythonModel(("judged_findings",), lambda rows: map(finding_texts.worded, rows)),
    "segment_periods": PythonModel(("decided_rates", "periods", "rated_years"), schedule.periods),
    "days_in_force": PythonModel(("decided_rates", "segment_periods"), schedule.days_in_force),
}
