"""What the flows and the commands do, without Prefect: ingest, build, and try the settings."""
