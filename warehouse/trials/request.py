"""What a what-if is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from ingest.errors import UsageError
from ingest.speech import tr
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import Scenario


@dataclass(frozen=True)
class Request:
    method: Method
    year: int
    scenario: Scenario = field(default_factory=Scenario)
    files: Sequence[tuple[str, Path]] = ()  # each with its kind
    include: Sequence[str] = ()
    as_of: date | None = None
    asset_base: float | None = None

    @property
    def changes_inputs(self) -> bool:
        return bool(self.files or self.include or self.as_of)

    @property
    def paths(self) -> list[Path]:
        return [path for _, path in self.files]

    @property
    def methods(self) -> list[Method]:
        return catalog.dispatch_methods(self.year) if self.method.is_rolling else [self.method]

    def check(self) -> None:
        if self.as_of and self.as_of > date.today():
            raise UsageError(tr("--as-of {as_of} is in the future", as_of=self.as_of))
        if both := {*self.include} & {code.upper() for code in self.scenario.excluded}:
            raise UsageError(tr("{both} is both included and excluded", both=min(both)))
        if not self.method.is_rolling and (self.include or self.asset_base):
            raise UsageError(
                tr("--include and --asset-base do not apply to {name}", name=self.method.name)
            )
