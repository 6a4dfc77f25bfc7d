"""The calculation workbook: live formulas from the data to the rate, with cached results."""
