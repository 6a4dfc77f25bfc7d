"""How a flow run is named, how it fails, and what it leaves on its page."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from prefect import Flow, get_client
from prefect.artifacts import create_markdown_artifact
from prefect.client.schemas.objects import FlowRun, State
from prefect.runtime import flow_run
from prefect.states import Cancelled

from flows.steps import alarm, summary
from ingest.errors import WaccError
from ingest.store.folder import DataFolder

if TYPE_CHECKING:
    from prefect.runner import Runner

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")
# Prefect tells these apart from other crashes only in its message.
_TOLD_TO_STOP = re.compile("termination signal|interrupt signal|SIGTERM|status code: -15")
# That of `wacc serve`. When it stops, it kills a run that is slow to end, and calls that a crash.
runners: "list[Runner]" = []


class FailedWith(WaccError):
    """Fails a task or a flow run that still has a result for its caller."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class _ReturningFlow(Flow[Any, Any]):
    def __call__(self, *arguments: Any, **named: Any) -> Any:
        try:
            return super().__call__(*arguments, **named)
        except FailedWith as failure:
            return failure.result


def returning_flow(
    name: str, run_name: Callable[[], str]
) -> Callable[[Callable[Parameters, Result]], Flow[Parameters, Result]]:
    """A flow whose run can fail while a call from Python still gets its result."""
    return lambda function: _ReturningFlow(function, name=name, flow_run_name=run_name)


def named(name: Callable[[dict[str, Any]], str]) -> Callable[[], str]:
    """From the run's parameters."""
    return lambda: name(flow_run.get_parameters())


def tell_of_crash(flow: Flow[..., Any], run: FlowRun, state: State[Any]) -> None:
    """A run that was told to stop, as when the service stops, is no failure."""
    if _TOLD_TO_STOP.search(state.message or "") or any(not each.started for each in runners):
        with get_client(sync_client=True) as client:
            client.set_flow_run_state(run.id, Cancelled(message=state.message), force=True)
    else:
        alarm.failed(run.name, run.parameters.get("data_dir"), state.message or "")


def leave_summary(folder: DataFolder, lines: list[dict[str, str]], year: int | None = None) -> None:
    if text := summary.markdown(folder, lines, year):
        create_markdown_artifact(text, key=f"proret-wacc-{flow_run.get_flow_name()}")
