"""Raw bytes, kept for ever by hash, turned into typed Parquet. Knows nothing of the WACC."""
