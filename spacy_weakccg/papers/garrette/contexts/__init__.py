"""Garrette's supertag-context model (§4.3)."""
