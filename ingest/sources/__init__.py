"""One module per publisher: what to request, and how to parse it."""
