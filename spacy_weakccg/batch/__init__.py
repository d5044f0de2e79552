"""Parsing files: as a stream, into shards, and on Dask."""
