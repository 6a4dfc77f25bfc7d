"""Sealing, verifying and comparing publications."""
