"""Readers and writers of dictionaries and corpora. `text` is the one place that decodes."""
