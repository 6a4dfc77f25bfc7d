"""The data folder, its archive, and which snapshots are in force. Nothing here parses or lands."""
