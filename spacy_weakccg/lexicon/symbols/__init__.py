"""From a dictionary's symbols (`n m sg`) to UD features, by the tables in this folder."""

from .mapping import features_of, unknown_symbols
from .validity import valid

__all__ = ["features_of", "unknown_symbols", "valid"]
