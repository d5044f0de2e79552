"""Parsers. Every model scores the same packed forests."""
