"""Builds and swaps the DuckDB file, answers questions from it, renders and seals."""
