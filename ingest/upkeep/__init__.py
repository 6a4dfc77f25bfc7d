"""Keeping what is landed: migrating it, ranking it, and each source's last attempt."""
