"""Glossed text as a word list: the tags, lemmas and features that it gives its words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple
from unicodedata import combining, normalize

import numpy as np

from ..annotation.sentence import Sentence
from ..formats.dictionaries.entries import Entry
from ..grammar.relations import UPOS
from ..lexicon.evidence import counts_of
from ..lexicon.glosses import GlossModel
from ..lexicon.shapes import tag_by_shape
from ..lexicon.symbols import features_of_gloss, gloss_parts
from ..morphology.analyses import Analysis
from .data import TrainingData
from .dictionary_glosses import first_sense, with_tags_explained
from .tag_map import complete_tag_map, known_upos

#: A word is listed if its glosses give one tag this probability. The tagger guesses the others.
_SURE = 0.45
#: It is listed with the tags that have this share of its best one's probability.
_RATIO = 0.3
#: The pipeline keeps what the glosses of about so many entries teach.
_MOST_ENTRIES = 5_000


class Glossed(NamedTuple):
    """A token of glossed text, with its stem and the stem's category if the text gives them."""

    word: str
    gloss: str
    lemma: str | None
    tag: str | None


def is_glossed(passages: Iterable[Sentence | str]) -> bool:
    return any(isinstance(p, Sentence) and any(p.glosses or ()) for p in passages)


def fullest(by_morpheme: Iterable[str | None], whole: Iterable[str | None]) -> list[str]:
    """Each word's gloss: `dog-PL` rather than `dogs`, where it has both."""
    return [first or second or "" for first, second in zip(by_morpheme, whole)]


def with_glosses(data: TrainingData) -> TrainingData:
    """With an entry for each glossed word that the dictionary lacks. The user's entries stand."""
    data = with_tags_explained(data)
    tokens = _tokens(data.raw) + _senses(data.untagged)
    if not tokens and not is_glossed(data.annotated):
        return data
    own = Counter(data.tag_uses(ccg=False))
    if own and not complete_tag_map(sorted(own), data.tag_map):
        return data  # glosses speak only of universal classes
    stated = Counter(token.tag for token in tokens if token.tag)
    upos = known_upos(sorted(own + stated), data.tag_map)
    # A class is written as the user most often writes it.
    names = {tag: tag for tag in UPOS}
    in_list = Counter(tag for tags in data.dictionary.values() for tag in counts_of(tags))
    for uses in (stated, in_list or own):
        names |= {upos[tag]: tag for tag, _ in reversed(uses.most_common()) if tag in upos}

    def entry(word: str) -> Mapping[str, float]:
        return counts_of(data.dictionary.get(word) or data.dictionary.get(word.lower(), ()))

    taught = _tokens(data.annotated) + _senses(
        data.entries[:: 1 + len(data.entries) // _MOST_ENTRIES]
    )
    # A form that is not listed may be known by its stem.
    known: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for word, gloss, lemma, tag in dict.fromkeys(tokens + taught):
        listed = entry(word) or entry(lemma or word)
        known[word, *([tag] if tag and tag in upos else listed)][gloss] = None
    model = GlossModel.of([(glosses, _classes(key[1:], upos)) for key, glosses in known.items()])
    said = cache(model.__call__)
    tagged = {token.word for token in taught if token.tag}
    beliefs: dict[str, list[np.ndarray]] = defaultdict(list)
    meanings = {tag: tag for tag in UPOS} | upos
    for word, gloss, _, tag in tokens:
        if not (entry(word) or word in tagged):
            row = _classes([tag if tag in upos else tag_by_shape(word)], meanings)
            beliefs[word].append(row if row.any() else said(gloss))
    usable = (t for t in tokens if t.tag and t.tag in upos and (t.tag in own or not own))
    added, spelt = {}, {(t.word, upos[t.tag or ""]): t.tag or "" for t in usable}
    for word, found in beliefs.items():
        if (mean := np.mean(found, axis=0)).max() >= _SURE:
            likely = (UPOS[i] for i in np.flatnonzero(mean >= _RATIO * mean.max()))
            added[word] = [spelt.get((word, tag), names[tag]) for tag in likely]
    return replace(data, dictionary={**data.dictionary, **added}, glosses=model, glossed={*added})


def glossed_analyses(data: TrainingData, upos: Mapping[str, str]) -> Iterator[tuple[str, Analysis]]:
    """Each glossed form with its stem and the features of its labels, the commonest first."""
    if not (model := data.glosses):
        return
    tokens = [token for token, _ in Counter(_tokens(data.raw)).most_common()]
    headwords: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for word, gloss, lemma, _ in tokens + _senses(data.entries):
        if word in data.dictionary and word not in data.glossed and (key := gloss_parts(gloss)[0]):
            headwords[key].append(lemma or word)
    for word, gloss, lemma, tag in tokens:
        if not lemma and word in data.glossed:
            # It is a form of a listed word that resembles it and has the same gloss.
            alike = headwords.get(gloss_parts(gloss)[0], ())
            lemma = next((other for other in alike if _resembles(word, other)), None)
        listed = [tag] if tag in upos else counts_of(data.dictionary.get(word, ()))
        best = UPOS[((_classes(listed, upos) + 1e-3) * model(gloss)).argmax()]
        features = features_of_gloss(gloss, best, data.feature_map)
        if not (lemma or gloss_parts(gloss)[1] or any((word, t) in data.lemmas for t in listed)):
            lemma = word if best == "PROPN" else word.lower()  # glossed as a bare stem
        if lemma or features:
            yield word, Analysis(lemma or "", best, features, best)


def _tokens(sentences: Sequence[Sentence]) -> list[Glossed]:
    found = []
    for s in (s for s in sentences if s.glosses):
        none = [None] * len(s.words)
        layers = zip(
            s.words,
            fullest(s.morpheme_glosses or none, s.glosses or none),
            s.lemmas or none,
            s.tags or none,
        )
        found += [Glossed(word, gloss, *rest) for word, gloss, *rest in layers if gloss]
    return found


def _resembles(word: str, other: str) -> bool:
    """Whatever their accents and tone marks."""
    letters = ([c for c in normalize("NFD", own) if not combining(c)] for own in (word, other))
    return SequenceMatcher(None, next(letters), next(letters)).ratio() >= 0.5


def _senses(entries: Iterable[Entry]) -> list[Glossed]:
    return [Glossed(e.word, gloss, e.lemma, e.tag) for e in entries if (gloss := first_sense(e))]


def _classes(tags: Iterable[str | None], upos: Mapping[str, str]) -> np.ndarray:
    """1 for each UPOS tag that one of the tags stands for."""
    classes = {upos.get(tag or "") for tag in tags}
    return np.array([tag in classes for tag in UPOS], float)
