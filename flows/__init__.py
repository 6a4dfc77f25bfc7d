"""Prefect flows, schedules, settings and the command line."""

import ingest  # noqa: F401  (it keeps the old import paths)
