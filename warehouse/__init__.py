"""The DuckDB file, and all that reads it: questions, reports and seals."""

import ingest  # noqa: F401  (it keeps the old import paths)
