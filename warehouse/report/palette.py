"""The colours that the annex, the workbook and the page share."""

INK = "#1d2733"
MUTED = "#5b6875"
OURS = "#1f4e79"
PUBLISHED = "#d9730d"
ALERT = "#b3261e"
HEADER = "#dbe5f0"
BAND = "#f1f4f8"
FLAG = "#fff0c2"  # behind any figure that was not computed from whole series
