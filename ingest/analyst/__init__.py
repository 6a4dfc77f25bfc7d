"""The analyst's tables: reading them, changing their rows, and their folder and templates."""
