"""The analyst's tables: their columns, their templates, and which are in force."""
