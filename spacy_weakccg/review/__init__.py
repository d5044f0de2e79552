"""The correction page: the files that it edits, its server, and in `static/` the page itself."""
