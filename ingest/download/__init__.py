"""The HTTP client and a download's session. Nothing here knows a publisher."""
