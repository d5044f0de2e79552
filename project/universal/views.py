"""A source as a user's pipeline might show it to the network: through some list and its tagger."""

from dataclasses import dataclass, replace

import numpy as np

from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon.glosses.classes import gloss_language, gloss_upos
from spacy_weakccg.universal.entries import missing_classes, morphology_of, word_columns
from spacy_weakccg.universal.profile import Profile

from .faults import Tagging, with_faults
from .sources import Source

#: How often a view has each of `Source.beliefs` or the true tags, and how often each has faults.
_TAGGERS, _FAULTS = (0.42, 0.4, 0.18), (0.3, 0.8, 0.2)
#: How often it has no entries, as after another's tagger.
_NO_ENTRIES = (0.1, 0.05, 0.7)
#: How often a view has the tagger's best tags alone, and a profile from next to no text.
_CERTAIN, _LITTLE_TEXT = 0.1, 0.06
#: How often its entries have features, and glosses; and the share of those that are another word's.
_ANALYSED, _GLOSSED, _MISLEADING = 0.35, 0.25, 0.25

#: For each tag, float32[glosses, UPOS]: what the glosses of words with that tag say.
Glosses = list[np.ndarray]


def glosses_by_tag(sources: list[Source]) -> Glosses:
    """Few sources have glosses, so all words borrow them, or a gloss would betray its language."""
    found = [[np.full(len(UPOS), 1 / len(UPOS))] for _ in UPOS]
    for source in sources:
        glosses = (
            gloss for tree in source.trees for gloss in tree.glosses or [""] * len(tree.words)
        )
        pairs = sorted({pair for pair in zip(glosses, source.text.upos.tolist()) if pair[0]})
        language = gloss_language(gloss or "" for gloss, _ in pairs)
        for gloss, tag in pairs:
            found[tag].append(gloss_upos(gloss, language))
    return [np.array(rows, np.float32) for rows in found]


@dataclass(frozen=True)
class Viewer:
    source: Source
    glosses: Glosses
    #: bool[tokens, MORPHOLOGY], and the same for all the tokens of each word together.
    features: np.ndarray
    analyses: np.ndarray
    truth: Tagging

    @classmethod
    def of(cls, source: Source, glosses: Glosses) -> "Viewer":
        text = source.text
        written = (own for tree in source.trees for own in tree.features or [""] * len(tree.words))
        features = np.array([morphology_of(own or "") for own in written])
        analyses = np.zeros((len(text.vocabulary), features.shape[1]), bool)
        np.logical_or.at(analyses, text.words, features)
        entries = np.zeros((len(text.vocabulary), len(UPOS)), bool)
        entries[text.words, text.upos] = True
        truth = Tagging(np.eye(len(UPOS), dtype=np.float32)[text.upos], entries)
        return cls(source, glosses, features, analyses, truth)

    def view(self, sentences: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
        """The network's blocks of input for these sentences."""
        source, tagger = self.source, rng.choice(len(_TAGGERS), p=_TAGGERS)
        tagging = [*map(Tagging, source.beliefs, source.entries), self.truth][tagger]
        if rng.random() < _FAULTS[tagger]:
            tagging = with_faults(tagging, source.text, rng)
        pos = Text(UPOS, tagging.beliefs.argmax(axis=1).astype(np.int32), source.text.starts)
        beliefs = None if rng.random() < _CERTAIN else tagging.beliefs
        text = replace(source.text, pos=pos, beliefs=beliefs)
        is_little = rng.random() < _LITTLE_TEXT
        share = 10 ** rng.uniform(-2.7, -0.5) if is_little else rng.uniform(0.4, 0.9)
        seen = text.take(rng.permutation(len(text))[: 1 + int(share * len(text))])
        shown = text.take(sentences)
        words = self._words(tagging.entries, rng)[shown.words]
        entry = np.hstack([words, np.tile(missing_classes(seen.upos), (len(words), 1))])
        entry *= rng.random() >= _NO_ENTRIES[tagger]
        return {"profile": Profile.of(seen).features(shown), "entry": entry}

    def _words(self, entries: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        text, size = self.source.text, len(entries)
        # An analyser's forms that only prediction meets reach the tagger, but not the parser.
        is_hidden = (text.counts == 1) & (rng.random(size) < rng.choice([0, 0.6], p=[0.8, 0.2]))
        entries = entries & ~is_hidden[:, None]
        is_listed = entries.any(axis=1, keepdims=True)
        others = np.where(rng.random(size) < _MISLEADING, rng.permutation(size), np.arange(size))
        features, glosses = np.zeros_like(self.analyses), np.zeros(entries.shape, np.float32)
        if rng.random() < _ANALYSED:
            is_marked = rng.random(features.shape[1]) < 0.8
            features = (self.analyses | self.analyses[others]) & is_listed & is_marked
        if rng.random() < _GLOSSED:
            tags, order = np.zeros(size, int), rng.permutation(len(text.words))
            tags[text.words[order]] = text.upos[order]
            for tag, rows in enumerate(self.glosses):
                words = np.flatnonzero(tags[others] == tag)
                glosses[words] = rng.choice(rows, len(words))
            # A dictionary glosses its own words, and an interlinear text all.
            glosses *= is_listed | (rng.random() < 0.4)
        return word_columns(entries, features, glosses)
