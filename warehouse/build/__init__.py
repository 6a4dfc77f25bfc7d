"""Building the DuckDB file aside and swapping it in. Nothing here lands a file."""
