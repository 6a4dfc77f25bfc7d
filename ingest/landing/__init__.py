"""Bytes and a parser in, a checked snapshot out. Nothing here knows about downloads."""
