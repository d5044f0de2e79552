"""The tokenizer's entry in spaCy's registry. Any user of spaCy may import it, so it is light."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry

NAME = "weakccg.Tokenizer.v1"


@registry.tokenizers(NAME)
def make_tokenizer() -> Callable[[Language], Any]:
    """A tokenizer that learns words and sentences when the pipeline's components are trained."""

    def create(nlp: Language) -> Any:
        from .teaching import untaught

        return untaught(nlp)

    return create
