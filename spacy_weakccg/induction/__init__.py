"""Parsers for a user who has parts of speech and no CCG dictionary."""
