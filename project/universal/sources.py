"""The source treebanks, with the mistakes that our own tagger makes in them."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import Text
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.parsing.chart import MAX_LENGTH
from spacy_weakccg.tagging.context_training import Context
from spacy_weakccg.training.inputs import TAGGER
from spacy_weakccg.workflow.config import blank_pipeline

from ..assets import checksums
from .word_lists import Entries, tagger_lists, tokens_of

FOLDER = Path("ud-sources")
#: The sources that are related to a benchmark's language.
FAMILIES = {
    "Celtic": ("Breton", "Irish", "Manx", "Scottish_Gaelic"),
    "Germanic": ("Danish", "Faroese", "German", "Swedish"),
    "Turkic": ("Kazakh", "Kyrgyz"),
}
#: The parser learns from about so many tokens of a treebank at most.
_MOST_TOKENS = 13_000
#: A sixth of the default's updates, which would be most of the time that tagging takes.
_BRIEF_CONTEXT = Context(steps=100, first_steps=100)


class Source(NamedTuple):
    language: str
    trees: list[Sentence]
    #: Its `pos` has the true tags.
    text: Text
    #: float32[lists, tokens, UPOS]: the probabilities of a tagger from each of `tagger_lists`.
    beliefs: np.ndarray
    #: bool[lists, vocabulary, UPOS]: the entries in those lists.
    entries: np.ndarray


def treebanks(data: Path) -> dict[str, Path]:
    """Those that project.yml pins and no others, by language."""
    files = sorted(data / name for name in checksums(FOLDER))
    return {file.parent.name.removeprefix("UD_").partition("-")[0]: file for file in files}


def read_treebank(file: Path) -> tuple[list[Sentence], Text]:
    """Its trees, and their text with the true tags."""
    trees = [tree for tree in read_sentences(file) if len(tree.words) <= MAX_LENGTH]
    return trees, _text_of(trees)


def _text_of(trees: list[Sentence]) -> Text:
    text = Text.of(tree.words for tree in trees)
    tags = Text.of(([tag or "X" for tag in tree.tags or ()] for tree in trees), UPOS)
    return replace(text, pos=tags)


def load_source(language: str, file: Path, cache: Path) -> Source:
    """Tagging takes minutes, so `cache` keeps it."""
    trees, text = read_treebank(file)
    size = int(np.searchsorted(text.starts[1:], _MOST_TOKENS)) + 1
    trees = trees[:size]
    text = _text_of(trees)
    kept = cache / f"{language}.npz"
    if not kept.exists():
        rng = np.random.default_rng(list(language.encode()))
        lists = tagger_lists(tokens_of(file), rng)
        cache.mkdir(parents=True, exist_ok=True)
        beliefs = [_beliefs(trees, text, entries) for entries in lists]
        np.savez(kept, beliefs=beliefs, entries=[_listed(text, entries) for entries in lists])
    with np.load(kept) as tagged:
        return Source(language, trees, text, tagged["beliefs"], tagged["entries"])


def _listed(text: Text, entries: Entries) -> np.ndarray:
    found = (entries.get(word) or entries.get(word.lower(), ()) for word in text.vocabulary)
    return np.array([[tag in tags for tag in UPOS] for tags in found])


def _beliefs(trees: list[Sentence], text: Text, entries: Entries) -> np.ndarray:
    tagger = blank_pipeline([TAGGER], "xx").get_pipe(TAGGER)
    tagger.stages = replace(tagger.stages, last_stage=_BRIEF_CONTEXT)
    tagger.fit([tree.words for tree in trees], entries)
    likely = tagger.probabilities(text).pruned(0.02).normalised()
    numbers = np.array([UPOS.index(tag) for tag in tagger.labels], np.int32)
    return likely._replace(tags=numbers[likely.tags]).dense(len(UPOS))
