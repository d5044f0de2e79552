"""The words to annotate next, from a text and perhaps a trained pipeline."""

from collections.abc import Collection, Container
from pathlib import Path

from spacy.language import Language

from ..core.text import Text
from ..documents.corpus import read_corpus
from ..errors import InputError, WeakCCGError
from ..formats.dictionary import read_word_list
from ..lexicon.suggestions import GAINS, Beliefs, Suggestion, describe, ranked, word_types
from ..pipeline.sequence import SequenceComponent
from ..segmenting.adaptation import adapt_tokenizer

#: The one of `GAINS` that does best in the `suggest` benchmark.
DEFAULT_GAIN = "errors"


def find_tagger(nlp: Language, ccg: bool | None) -> SequenceComponent:
    """The supertagger for `ccg`, the tagger for not, and for None whichever comes first."""
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, SequenceComponent) and ccg in (None, pipe.ccg):
            return pipe
    name, option = ("weak_supertagger", "--ccg-dict") if ccg else ("weak_tagger", "--pos-dict")
    raise WeakCCGError(f"The model has no {name}. Train it with {option}, or leave out --model.")


def beliefs_of(tagger: SequenceComponent, text: Text) -> Beliefs:
    return Beliefs(tagger.trained.lexicon, tagger.probabilities(text))


def suggest_words(
    text: Text,
    skipped: Container[str],
    tagger: SequenceComponent | None,
    *,
    most: int,
    examples: int,
    by_frequency: bool,
) -> list[Suggestion]:
    beliefs = beliefs_of(tagger, text) if tagger else None
    scores = GAINS[DEFAULT_GAIN](text, beliefs) if beliefs and not by_frequency else text.counts
    return list(describe(text, ranked(text, skipped, scores)[:most], beliefs, examples))


def listed_entries(path: Path, encoding: str | None) -> dict[str, dict[str, float]]:
    """A word list's entries, of which a sheet that is yet to be filled in has none."""
    listed = read_word_list(path, encoding)
    return listed.counts() if listed.entries else {}


def read_text(
    path: Path, nlp: Language, listed: Collection[str], *, tokenized: bool, encoding: str | None
) -> Text:
    adapt_tokenizer(nlp, listed, [])  # so that prose is split as training will split it
    corpus = read_corpus(path, nlp, tokenized=tokenized, encoding=encoding)
    text = word_types([sentence.words for sentence in corpus], listed)
    if not len(text):
        raise InputError(path, None, "the file has no text; put your text in it")
    return text
