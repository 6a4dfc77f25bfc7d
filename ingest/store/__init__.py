"""The data folder, its archive, its log, and what is in force. Nothing here parses a file."""
