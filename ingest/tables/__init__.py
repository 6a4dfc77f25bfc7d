"""The one reader of tabular files, in whatever form a spreadsheet saved them."""
