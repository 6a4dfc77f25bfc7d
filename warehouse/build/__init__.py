"""The inputs of a data folder or of a seal, and their tables as files. Nothing here decides."""
