"""From publishers' and analysts' files to an archive of their bytes and typed Parquet."""
