"""Prefect flows, schedules, settings and the command line."""
