"""What a component can learn from those before it in the pipeline."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from ..errors import WeakCCGError
from ..grammar.category import parse_category
from ..grammar.relations import UPOS
from ..grammar.templates import are_induced
from ..lexicon.evidence import counts_of
from ..lexicon.text import Text, normalise
from ..parsing.induction.task import Sample
from ..progress import logger
from ..sentence import Sentence
from .corpus import bare_doc
from .data import Data, constraints_of

#: A CCG dictionary only overrides an induced one if it lists less than this share of the words
#: that the tagger's does or, for a tagger that is not ours, of the words of the text.
FEW_BY_TAGGER, _FEW_BY_TEXT = 0.25, 0.05


def earlier_components(nlp: Language, component: Any) -> list[tuple[str, Any]]:
    """The components before this one, but for those of ours that are not trained."""
    earlier = takewhile(lambda pair: pair[1] is not component, nlp.pipeline)
    return [(name, pipe) for name, pipe in earlier if getattr(pipe, "_trained", True)]


def has_tagger(nlp: Language, component: Any) -> bool:
    """Whether an earlier component says that it sets tags, or may without saying: a ruler."""
    metas = [nlp.get_pipe_meta(name) for name, _ in earlier_components(nlp, component)]
    return any(
        {"token.tag", "token.pos"} & set(meta.assigns) or meta.factory == "attribute_ruler"
        for meta in metas
    )


def tagged_docs(nlp: Language, component: Any, text: Text) -> Iterator[Doc]:
    """The sentences, as the earlier components leave them. None of those may retokenise."""
    earlier = earlier_components(nlp, component)
    wanted = {name for name, pipe in earlier if not getattr(pipe, "ccg", False)}
    wanted -= {name for name in wanted if nlp.get_pipe_meta(name).retokenizes}
    docs = (bare_doc(Sentence(text.sentence(s)), nlp.vocab) for s in range(len(text)))
    return nlp.pipe(docs, disable=set(nlp.pipe_names) - wanted)


def induction_sample(nlp: Language, component: Any, data: Data) -> Sample | None:
    """What to induce categories from; None if the user has given enough of them."""
    if any(sentence.supertags for sentence in data.annotated):
        return None
    sentences = data.raw + [sentence for sentence in data.annotated if sentence.words]
    text = Text.of([normalise(word) for word in sentence.words] for sentence in sentences)
    if not len(text) or (data.dictionary and not _are_overrides(nlp, component, data, text)):
        return None
    number = {tag: i for i, tag in enumerate(UPOS)}
    layers = (sentence.tags or [None] * len(sentence.words) for sentence in sentences)
    upos = np.array([number.get(tag or "", -1) for tags in layers for tag in tags], np.int32)
    if upos.min() < 0:
        docs = tagged_docs(nlp, component, text)
        predicted = np.array(
            [number.get(token.pos_, -1) for doc in docs for token in doc], np.int32
        )
        upos = np.where(upos < 0, predicted, upos)
    if upos.max() < 0:
        if data.dictionary:
            return None
        raise WeakCCGError(
            f"'{component.name}' has no CCG dictionary, and no UPOS tags to induce one from. Give "
            "it a dictionary, or put a trained tagger that sets token.pos_ before it."
        )
    logger.info(f"'{component.name}' induces its categories from parts of speech")
    pos = Text(UPOS, np.where(upos < 0, number["X"], upos).astype(np.int32), text.starts)
    annotated = sentences[len(data.raw) :]
    constraints = constraints_of(annotated, text.starts[len(data.raw) :])
    labels = [dep for s in sentences for dep in s.deps or [None] * len(s.words)]
    return Sample(replace(text, pos=pos), constraints, labels, data.dictionary)


def _are_overrides(nlp: Language, component: Any, data: Data, text: Text) -> bool:
    if are_induced(
        parse_category(t) for entry in data.dictionary.values() for t in counts_of(entry)
    ):
        return True
    taggers = [
        p for _, p in earlier_components(nlp, component) if getattr(p, "kind", "") == "weak_tagger"
    ]
    listed = max((len(tagger.trained.lexicon.listed_words) for tagger in taggers), default=0)
    few = FEW_BY_TAGGER * listed or _FEW_BY_TEXT * len(text.vocabulary)
    return len(data.dictionary) < few
