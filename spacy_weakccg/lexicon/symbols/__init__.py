"""From a dictionary's symbols (`n m sg`) to UD features, by the tables in this folder."""

from .glosses import gloss_parts, gloss_symbols
from .mapping import features_of, features_of_gloss, unknown_symbols
from .validity import valid

__all__ = [
    "features_of",
    "features_of_gloss",
    "gloss_parts",
    "gloss_symbols",
    "unknown_symbols",
    "valid",
]
