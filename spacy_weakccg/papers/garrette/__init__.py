"""Garrette (2015): minimisation, the MEMM, and the context and infinite parsers."""
