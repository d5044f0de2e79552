"""From a dictionary's symbols (`n m sg`) to UD features, by the tables in this folder."""

from .glosses import gloss_symbols
from .mapping import features_of, unknown_symbols
from .validity import valid

__all__ = ["features_of", "gloss_symbols", "unknown_symbols", "valid"]
