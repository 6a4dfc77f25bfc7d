"""Giving the data folder a file, and trying the same on a copy of it."""
