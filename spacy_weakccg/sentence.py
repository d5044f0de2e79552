"""The public name of `annotation.sentence`."""

from .annotation.sentence import Sentence

__all__ = ["Sentence"]
