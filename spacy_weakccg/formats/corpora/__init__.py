"""Corpus formats, one to a file. `formats.corpus` tells them apart."""
