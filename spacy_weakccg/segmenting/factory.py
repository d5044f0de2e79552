"""The tokenizer's entry in spaCy's registry. Any user of spaCy may import it, so it is light."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry

NAME = "weakccg.Tokenizer.v1"


@registry.tokenizers(NAME)
def make_tokenizer(split: bool | None = None) -> Callable[[Language], Any]:
    """A tokenizer that learns words and sentences when the pipeline's components are trained.

    split: Whether multiword tokens are split into their words. By default those of prose are, and
        those of tokenised text are not.
    """

    def create(nlp: Language) -> Any:
        from .teaching import untaught

        tokenizer = untaught(nlp)
        tokenizer.split = split
        return tokenizer

    return create
