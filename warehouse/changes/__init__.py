"""Changing a data folder: one event, and then all that must agree with it."""
