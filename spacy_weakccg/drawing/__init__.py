"""Derivations and arcs, drawn. It imports no grammar, so that a derivation can print itself."""
