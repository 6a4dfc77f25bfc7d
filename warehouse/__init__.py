"""The DuckDB file, and all that reads it: questions, reports and seals."""
