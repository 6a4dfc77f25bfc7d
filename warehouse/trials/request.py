"""What a what-if is asked, in the command line's own notation."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ingest.errors import UsageError
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method


def codes(texts: str | Sequence[str]) -> list[str]:
    """Each text may have several, with commas between them."""
    listed = ",".join([texts] if isinstance(texts, str) else texts).split(",")
    return [*dict.fromkeys(code.strip().upper() for code in listed if code.strip())]


@dataclass(frozen=True)
class Request:
    method: Method
    year: int
    settings: Sequence[str] = ()
    exclude: Sequence[str] = ()
    include: Sequence[str] = ()
    reading: str | None = None
    weekday: str | None = None
    windows: Sequence[str] = ()
    statistics: Sequence[str] = ()
    recompute: bool = False
    files: Sequence[tuple[str, Path]] = ()  # each with its kind
    as_of: date | None = None
    asset_base: float | None = None

    @property
    def paths(self) -> list[Path]:
        return [path for _, path in self.files]

    @property
    def methods(self) -> list[Method]:
        return catalog.dispatch_methods(self.year) if self.method.is_rolling else [self.method]

    def check_for_study(self) -> None:
        others = (
            self.exclude,
            self.include,
            self.windows,
            self.statistics,
            self.files,
            self.as_of,
            self.recompute,
        )
        if any(others) or not self.method.is_rolling:
            raise UsageError(
                tr(
                    "a study tries rules of the yearly method: it takes --proposal, --set, "
                    "--weekday, --reading and --asset-base. The other options are for one YEAR"
                )
            )

    def check(self) -> None:
        name = self.method.name
        if self.as_of and self.as_of > date.today():
            raise UsageError(tr("--as-of {as_of} is in the future", as_of=self.as_of))
        if both := {*self.include} & {*self.exclude}:
            raise UsageError(tr("{both} is both included and excluded", both=min(both)))
        if self.method.is_rolling:
            if self.windows or self.statistics:
                fixed = [each.name for each in catalog.methods().values() if not each.is_rolling]
                raise UsageError(
                    tr("--window and --statistic are for {fixed}", fixed=", ".join(fixed))
                )
        elif self.include or self.asset_base:
            raise UsageError(tr("--include and --asset-base do not apply to {name}", name=name))
        elif self.reading or self.weekday or self.recompute:
            raise UsageError(
                tr("--reading, --weekday and --recompute do not apply to {name}", name=name)
            )
