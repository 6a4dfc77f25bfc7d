"""Modules that a release had elsewhere still import by their old names."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "flows.building": "flows.steps.building",
    "flows.doctor": "flows.steps.doctor",
    "flows.ingestion": "flows.steps.ingestion",
    "flows.schedules": "flows.server.schedules",
    "flows.server_process": "flows.server.process",
    "flows.settings": "flows.steps.settings",
    "ingest.analyst.columns": "ingest.analyst.parser",
    "ingest.migration": "ingest.upkeep.migration",
    "ingest.pending": "ingest.upkeep.pending",
    "ingest.sources.workbook.grid": "ingest.tables.grid",
    "ingest.standing": "ingest.upkeep.standing",
    "ingest.undo": "ingest.upkeep.undo",
    "warehouse.current": "warehouse.build.current",
    "warehouse.export": "warehouse.output.export",
    "warehouse.layout": "transforms.catalog",
    "warehouse.revisions": "warehouse.seals.revisions",
}


class OldNames:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
