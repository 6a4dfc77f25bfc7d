"""One function per command, named after it, in modules grouped by what they import."""
