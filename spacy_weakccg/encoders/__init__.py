"""Pretrained encoders, from which a word gets a vector. PyTorch is imported only to run one."""

from .encoder import Encoder, gloss_words

__all__ = ["Encoder", "gloss_words"]
