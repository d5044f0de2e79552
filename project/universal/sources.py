"""The source treebanks, with the mistakes that our own tagger makes in them."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import Text
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.parsing.chart import MAX_LENGTH
from spacy_weakccg.training.inputs import TAGGER
from spacy_weakccg.workflow.config import blank_pipeline

from ..assets import checksums

FOLDER = Path("ud-sources")
#: The sources that are related to a benchmark's language.
FAMILIES = {
    "Celtic": ("Breton", "Irish", "Manx", "Scottish_Gaelic"),
    "Germanic": ("Danish", "Faroese", "German", "Swedish"),
    "Turkic": ("Kazakh", "Kyrgyz"),
}
#: The shares of a treebank's word types that its taggers are given, the commonest first.
LIST_SHARES = (1 / 4, 1 / 12)


class Source(NamedTuple):
    language: str
    trees: list[Sentence]
    #: Its `pos` has the true tags.
    text: Text
    #: float32[LIST_SHARES, tokens, UPOS]: each tagger's probabilities.
    beliefs: np.ndarray


def treebanks(data: Path) -> dict[str, Path]:
    """Those that project.yml pins and no others, by language."""
    files = sorted(data / name for name in checksums(FOLDER))
    return {file.parent.name.removeprefix("UD_").partition("-")[0]: file for file in files}


def read_treebank(file: Path) -> tuple[list[Sentence], Text]:
    """Its trees, and their text with the true tags."""
    trees = [tree for tree in read_sentences(file) if len(tree.words) <= MAX_LENGTH]
    text = Text.of(tree.words for tree in trees)
    tags = Text.of(([tag or "X" for tag in tree.tags or ()] for tree in trees), UPOS)
    return trees, replace(text, pos=tags)


def load_source(language: str, file: Path, cache: Path) -> Source:
    """Tagging is most of the work, so `cache` keeps it."""
    trees, text = read_treebank(file)
    kept = cache / f"{language}.npy"
    if not kept.exists():
        cache.mkdir(parents=True, exist_ok=True)
        np.save(kept, np.stack([_beliefs(trees, text, share) for share in LIST_SHARES]))
    return Source(language, trees, text, np.load(kept))


def _beliefs(trees: list[Sentence], text: Text, share: float) -> np.ndarray:
    counts = Counter(word for tree in trees for word in tree.words)
    listed = {word: set[str]() for word, _ in counts.most_common(int(share * len(counts)))}
    for word, tag in zip(text.words.tolist(), text.upos.tolist()):
        listed.get(text.vocabulary[word], set()).add(UPOS[tag])
    tagger = blank_pipeline([TAGGER], "xx").get_pipe(TAGGER)
    tagger.fit([tree.words for tree in trees], listed)
    likely = tagger.probabilities(text).pruned(0.02).normalised()
    numbers = np.array([UPOS.index(tag) for tag in tagger.labels], np.int32)
    return likely._replace(tags=numbers[likely.tags]).dense(len(UPOS))
