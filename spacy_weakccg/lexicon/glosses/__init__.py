"""What glosses say of word classes: in general, and as a language's own word list shows."""

from .classes import gloss_language, gloss_upos
from .model import GlossModel

__all__ = ["GlossModel", "gloss_language", "gloss_upos"]
