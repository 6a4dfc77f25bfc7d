"""Sealed publications as they lie on disk: finding them, and checking their hashes."""
