"""The words to annotate next, from a text and perhaps a trained pipeline."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from spacy.language import Language

from ..core.text import Text, normalise
from ..documents.corpus import read_corpus
from ..errors import FilePath, InputError, WeakCCGError
from ..formats.corpus import is_docbin, read_passages
from ..formats.dictionaries.tag_cells import JOIN
from ..formats.dictionary import read_word_list
from ..formats.text import Loaded
from ..lexicon.fusions import fused_forms
from ..lexicon.gaps import Gaps, likely_missing
from ..lexicon.suggestions import GAINS, Beliefs, Suggestion, describe, ranked, word_types
from ..pipeline.sequence import SequenceComponent
from ..segmenting.examples import Examples
from ..segmenting.teaching import teach_tokenizer
from ..training.tag_map import complete_tag_map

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
    gaps: Gaps,
    entries: Mapping[str, Collection[str]],
    skipped: Iterable[str],
    tagger: SequenceComponent | None,
    *,
    most: int,
    examples: int,
    by_frequency: bool,
) -> list[Suggestion]:
    """Words of the classes that `entries`, in UPOS, lack come first."""
    beliefs = beliefs_of(tagger, text) if tagger else None
    scores = GAINS[DEFAULT_GAIN](text, beliefs) if beliefs and not by_frequency else gaps.counts
    first = [] if by_frequency else likely_missing(text, gaps, entries)
    asked = {word.lower() for word in skipped}
    order = dict.fromkeys([*first, *ranked(text, (), scores)])
    words = [i for i in order if gaps.wanted[i] and text.vocabulary[i].lower() not in asked]
    fused = fused_forms(text, entries)
    return [
        replace(found, guess=[JOIN.join(parts)], confidence=None)
        if (parts := fused.get(found.word.lower()))
        else found
        for found in describe(text, words[:most], gaps.shares, beliefs, examples)
    ]


def read_list(
    path: Path | None, encoding: str | None, columns: str | None = None, language: str | None = None
) -> tuple[dict[str, dict[str, float]], dict[str, list[str]]]:
    """A word list's entries and multiword tokens. A sheet that is yet to be filled in has none."""
    if path is None:
        return {}, {}
    listed = read_word_list(path, encoding, columns, language)
    return listed.counts() if listed.entries else {}, listed.splits()


def model_entries(tagger: SequenceComponent) -> dict[str, dict[str, float]]:
    """The words that a model was given, with the tags that it allows them."""
    lexicon = tagger.trained.lexicon
    listed = lexicon.listed_words
    return {word: tags for word, tags in lexicon.items() if word in listed}


def in_upos(
    lists: Sequence[Mapping[str, Collection[str]]], given: Mapping[str, str]
) -> dict[str, set[str]]:
    """The entries of all the lists; or none, if their tags give no UPOS."""
    tags = {tag for entries in lists for entry in entries.values() for tag in entry}
    upos, merged = complete_tag_map(sorted(tags), given), dict[str, set[str]]()
    for entries in lists if upos else ():
        for word, entry in entries.items():
            merged.setdefault(normalise(word), set()).update(upos[tag] for tag in entry)
    return merged


def read_text(
    path: FilePath,
    nlp: Language,
    listed: Collection[str],
    *,
    tokenized: bool,
    encoding: str | None,
    splits: Mapping[str, Sequence[str]] | None = None,
) -> Text:
    path = Loaded.of(path)  # it is gone through twice, and may be a pipe
    # So that prose is split as training will split it.
    passages = (
        [] if is_docbin(path) else read_passages(path, tokenized=tokenized, encoding=encoding)
    )
    prose = [passage for passage in passages if isinstance(passage, str)]
    tags = listed if isinstance(listed, Mapping) else dict.fromkeys(listed, ())
    teach_tokenizer(nlp, Examples(tags, (), prose, splits or {}))
    corpus = read_corpus(path, nlp, tokenized=tokenized, encoding=encoding)
    text = word_types([sentence.words for sentence in corpus], listed)
    if not len(text):
        raise InputError(path, None, "the file has no text; put your text in it")
    return text
