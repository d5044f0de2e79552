"""From a gloss alone to the probability of each UPOS tag."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from ...core.assets import starter_folder
from ...grammar.relations import UPOS
from ..symbols import features_of, gloss_parts

LANGUAGES = ("en", "fr", "es")
#: The weight of each tag of a row of the table, beside the one before it.
_DECAY = 0.4
#: The share that is left for any tag, since glosses and treebanks often disagree.
_DOUBT = 0.04
#: Glosses with a smaller share of their words in the table are in another language.
_LEAST_LISTED = 0.05
#: Words that open the gloss of a verb or a noun, as in "to go", "se lever" and "a dog".
_OPEN_VERB = {"en": ("to", "be", "become"), "fr": ("se", "s", "être"), "es": ("ser", "estar")}
_ARTICLES = ("a", "an", "the", "un", "une", "una", "le", "la", "el")
_PARTICLES = ("in", "on", "out", "up", "down", "off", "away", "back", "over")
_VERBAL = re.compile(r"\b(Tense|Aspect|Mood|Voice|VerbForm)=")


def _mix(**weights: float) -> np.ndarray:
    row = np.array([weights.get(tag, 0.0) for tag in UPOS])
    return row / row.sum()


_ANY = np.full(len(UPOS), 1 / len(UPOS))
_CONTENT = _mix(NOUN=6, VERB=2, ADJ=1, ADV=0.5, PROPN=0.3, INTJ=0.2)
_UNREAD = _mix(NOUN=3, VERB=2, ADJ=1, ADV=1, PRON=0.5, PROPN=0.5, ADP=0.3, CCONJ=0.3, NUM=0.3)
_FUNCTION = _mix(PART=4, ADP=1.5, AUX=1, SCONJ=1, DET=1, PRON=1, ADV=1)


@lru_cache(maxsize=65536)
def gloss_upos(gloss: str, language: str = "en") -> np.ndarray:
    """The probability of each tag of `UPOS`, for a word with this gloss. Do not change it.

    `language` is that of the gloss: en, fr or es. In any other, only its labels are read. A gloss
    that says nothing gives equal shares.

    >>> [UPOS[gloss_upos(gloss).argmax()] for gloss in ("fish-PL", "fish-PST", "3SG", "=ERG")]
    ['NOUN', 'VERB', 'PRON', 'ADP']
    """
    words, labels = gloss_parts(gloss)
    if words:
        found = _of_phrase(words, language) if language in LANGUAGES else _UNREAD
        found = (found + _DOUBT * _CONTENT) * _of_inflection(labels)
    else:
        found = _of_labels(labels) if labels else _ANY
    return (1 - _DOUBT) * found / found.sum() + _DOUBT * _ANY


def gloss_language(glosses: Iterable[str]) -> str:
    """The one of `LANGUAGES` whose listed words the most glosses use, or "" if few use any."""
    words = [word.lower() for gloss in set(glosses) for word in gloss_parts(gloss)[0]]
    hits = {name: sum(map(_table()[name].__contains__, words)) for name in LANGUAGES}
    best = max(hits, key=hits.__getitem__)
    return best if hits[best] >= _LEAST_LISTED * len(words) else ""


def _of_labels(labels: Sequence[str]) -> np.ndarray:
    """A word whose gloss is all grammar."""
    table, features = _table()["labels"], _features(labels)
    rows = [
        table[label] for label in (own.rstrip("0123456789") for own in labels) if label in table
    ]
    if any(row[UPOS.index("AUX")] == 1 for row in rows):
        return _mix(AUX=1)
    if "Person=" in features:
        if _VERBAL.search(features):
            return _mix(AUX=8, PRON=1, VERB=1)
        if "Poss=" in features:
            return _mix(PRON=2, DET=1)
        is_plain = "Case=" in features or all(_features([own]) or own == "PRO" for own in labels)
        return _mix(PRON=1) if is_plain else _mix(PRON=3, AUX=2)
    if rows:
        return np.average(rows, axis=0, weights=_DECAY ** np.arange(len(rows)))
    if "Case=" in features:
        return _mix(ADP=8, PART=1, SCONJ=1)
    return _mix(AUX=2, PART=1) if _VERBAL.search(features) else _FUNCTION


def _of_inflection(labels: Sequence[str]) -> np.ndarray:
    """A factor for each tag, from the labels beside a stem."""
    features = _features(labels)
    if "VerbForm=Vnoun" in features:
        factors = {"NOUN": 100.0}
    elif _VERBAL.search(features):
        factors = {"VERB": 200.0, "AUX": 200.0}
    elif "Person=" in features and "Poss=" not in features:
        factors = {"VERB": 3.0, "AUX": 6.0, "PRON": 3.0}
    elif re.search("Case=|Number=|Poss=|Definite=", features):
        factors = dict.fromkeys(("NOUN", "PROPN", "PRON", "DET", "ADJ", "NUM"), 4.0)
    else:
        factors = {}
    return np.array([factors.get(tag, 1.0) for tag in UPOS])


def _features(labels: Sequence[str]) -> str:
    return features_of({"symbols": " ".join(labels), "scheme": "leipzig"}, None)


def _of_phrase(words: Sequence[str], language: str) -> np.ndarray:
    table, lower = _table()[language], [word.lower() for word in words]
    if (listed := table.get("_".join(lower))) is not None:
        return listed
    if words[0].istitle():
        if len(words) == 1 and (label := _table()["labels"].get(words[0].upper())) is not None:
            return label
        return 0.7 * _mix(PROPN=1) + 0.3 * _of_phrase(lower, language)
    first = _of_word(lower[0], language)
    if len(words) == 1:
        return first
    if lower[0].partition("'")[0] in _OPEN_VERB[language]:
        return _mix(VERB=8, AUX=1, ADJ=1)
    if lower[0] in _ARTICLES:
        return _mix(NOUN=4, ADV=1)
    if language == "en" and lower[1] in _PARTICLES and lower[0] not in table:
        return _mix(VERB=1)
    if lower[-1] == "que":
        return _mix(SCONJ=3, CCONJ=1)
    if (kind := UPOS[first.argmax()]) == "ADP":
        return _mix(ADV=4, ADJ=2, ADP=2, PART=1, NOUN=1)
    if kind in ("ADJ", "DET", "NUM") or (kind == "NOUN" and language == "en"):
        return (_of_word(lower[-1], language) + _mix(NOUN=1)) / 2
    return first


def _of_word(word: str, language: str) -> np.ndarray:
    table = _table()[language]
    if word.isdigit():
        return _mix(NUM=1)
    if word in table:
        return table[word]
    if language == "en" and word in _english():
        return _english()[word]
    suffixes = (f"-{word[cut:]}" for cut in range(2, len(word)))
    found = next((table[suffix] for suffix in suffixes if suffix in table), None)
    if found is not None:
        return 0.8 * found + 0.2 * _CONTENT
    # French and Spanish verbs are glossed by infinitives, which their suffixes have caught.
    return _CONTENT if language == "en" else _mix(NOUN=8, ADJ=1, ADV=0.5, VERB=0.5)


@cache
def _table() -> dict[str, dict[str, np.ndarray]]:
    table: dict[str, dict[str, np.ndarray]] = {}
    for line in Path(__file__).with_name("classes.tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            language, tags, glosses = line.split("\t")
            row = _mix(**{tag: _DECAY**rank for rank, tag in enumerate(tags.split())})
            table.setdefault(language, {}).update(dict.fromkeys(glosses.split(), row))
    return table


@cache
def _english() -> dict[str, np.ndarray]:
    lines = (starter_folder() / "pos-dict.tsv").read_text(encoding="utf-8").splitlines()
    rows = (line.split() for line in lines)
    return {word: _mix(**dict.fromkeys(tags, 1.0)) for word, *tags in rows if word.islower()}
