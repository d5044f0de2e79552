"""What a component can learn from those before it in the pipeline."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, takewhile
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from ..annotation.layers import GLOSS, MORPHEME_GLOSSES
from ..annotation.sentence import Sentence
from ..core.text import Text, normalise
from ..documents.corpus import bare_doc
from ..documents.tokens import Tokens
from ..grammar.relations import UPOS
from ..lexicon.hints import NO_HINTS, Hints
from ..training.data import TrainingData, constraints_of
from ..training.glosses import fullest
from ..training.inputs import TAGGER
from ..training.pretrained import pretrained_of
from ..training.tasks import Tagging
from ..universal.entries import NO_ENTRIES
from ..universal.sample import TaggedCorpus


def predecessors(nlp: Language, name: str) -> list[tuple[str, Any]]:
    """The components before the named one, but for those of ours that are not trained."""
    earlier = takewhile(lambda pair: pair[0] != name, nlp.pipeline)
    return [(other, pipe) for other, pipe in earlier if getattr(pipe, "is_trained", True)]


def tagging_before(nlp: Language, name: str) -> Tagging:
    """Our tagger says what it sets. Another that sets tags, or is a ruler, may set UPOS too."""
    found = Tagging()
    for other, pipe in predecessors(nlp, name):
        meta = nlp.get_pipe_meta(other)
        if {"token.tag", "token.pos"} & set(meta.assigns) or meta.factory == "attribute_ruler":
            found = found.joined(getattr(pipe, "tagging", Tagging(tags=True, upos=True)))
    return found


def hints_before(nlp: Language, name: str) -> Hints:
    """A word list is given to the tagger, but its hints are for the parser too."""
    pipes = (pipe for _, pipe in predecessors(nlp, name))
    return sum((getattr(pipe, "given_hints", NO_HINTS) for pipe in pipes), NO_HINTS)


def tagged_docs(
    nlp: Language, name: str, text: Text, supertags: bool = False, glossed: Sequence[Sentence] = ()
) -> Iterator[Doc]:
    """The sentences, as the earlier components leave them. None of those may retokenise.

    `glossed` has the same sentences, if their glosses are to be seen.
    """
    given = glossed or [Sentence([])] * len(text)
    sentences = (
        Sentence(text.sentence(s), glosses=own.glosses, morpheme_glosses=own.morpheme_glosses)
        for s, own in enumerate(given)
    )
    earlier = predecessors(nlp, name)
    wanted = {other for other, pipe in earlier if supertags or not getattr(pipe, "ccg", False)}
    wanted -= {other for other in wanted if nlp.get_pipe_meta(other).retokenizes}
    docs = (bare_doc(sentence, nlp.vocab) for sentence in sentences)
    return nlp.pipe(docs, disable=set(nlp.pipe_names) - wanted)


def tagged_corpus(nlp: Language, name: str, data: TrainingData) -> TaggedCorpus | None:
    """The data with a UPOS tag for each token: its own, or else the earlier components'.

    None if those set none after all, which another's component does not declare.
    """
    sentences = data.sentences
    text = Text.of([normalise(word) for word in sentence.words] for sentence in sentences)
    number = {tag: i for i, tag in enumerate(UPOS)}
    layers = (sentence.tags or [None] * len(sentence.words) for sentence in sentences)
    upos = np.array([number.get(tag or "", -1) for tags in layers for tag in tags], np.int32)
    beliefs = np.eye(len(UPOS), dtype=np.float32)[upos]
    tags: list[list[str]] = []
    is_open = upos < 0
    if upos.min() < 0:
        for first, tokens in _batches(tagged_docs(nlp, name, text, glossed=sentences)):
            tags += map(tags_of, tokens.docs)
            part = slice(first, first + len(tokens.words))
            is_known = (tokens.upos >= 0) | (upos[part] < 0)
            beliefs[part][is_known] = tokens.upos_probabilities[is_known]
            is_open[part] &= tokens.is_guessed
            upos[part] = np.where(upos[part] < 0, tokens.upos, upos[part])
    if upos.max() < 0:
        return None
    pos = Text(UPOS, np.where(upos < 0, number["X"], upos).astype(np.int32), text.starts)
    raw = len(data.raw)
    constraints = constraints_of(sentences[raw:], text.starts[raw:])
    labels = [dep for s in sentences for dep in s.deps or [None] * len(s.words)]
    text = replace(text, pos=pos, beliefs=beliefs, is_open=is_open)
    own = Text.of(tags) if tags else None
    text = replace(text, tags=own, glosses=text.layer([*chain(*map(_glosses, sentences))]))
    pipes = (pipe for _, pipe in predecessors(nlp, name) if own)
    taggers = (pipe for pipe in pipes if getattr(pipe, "kind", "") == TAGGER)
    entries = next((tagger.entries.beside(text) for tagger in taggers), NO_ENTRIES)
    hints = hints_before(nlp, name) + data.hints
    pretrained = pretrained_of(data)
    return TaggedCorpus(text, constraints, labels, data.dictionary, own, hints, entries, pretrained)


def glosses_of(tokens: Tokens) -> list[str]:
    return fullest(tokens.get(MORPHEME_GLOSSES.extension), tokens.get(GLOSS.extension))


def _glosses(sentence: Sentence) -> list[str]:
    none = [None] * len(sentence.words)
    return fullest(sentence.morpheme_glosses or none, sentence.glosses or none)


def tags_of(doc: Doc) -> list[str]:
    return [token.tag_ or token.pos_ for token in doc]


def _batches(docs: Iterator[Doc]) -> Iterator[tuple[int, Tokens]]:
    """Each with the number of words before it."""
    first = 0
    for tokens in map(Tokens, minibatch(docs, 1000)):
        yield first, tokens
        first += len(tokens.words)
