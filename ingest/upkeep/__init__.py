"""Keeping what is landed: completing it, migrating it, ranking it and taking it back."""
