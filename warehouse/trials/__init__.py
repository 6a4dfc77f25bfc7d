"""Giving the data folder a file, and trying changes without making them."""
