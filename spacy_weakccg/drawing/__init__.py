"""Derivations as text and SVG. It imports no grammar, so that a derivation can print itself."""
