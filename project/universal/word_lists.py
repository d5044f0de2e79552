"""Word lists of the kinds that users bring, made from a source treebank."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spacy_weakccg.formats.text import read_lines
from spacy_weakccg.grammar.relations import UPOS

#: A token's form, lemma and tag.
Token = tuple[str, str, str]
Entries = dict[str, set[str]]

_UNPRINTED = ("PUNCT", "PROPN", "SYM", "X")
_CLOSED = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ", "NUM")
#: The further readings that a large dictionary gives a word, by how common they are.
_RARE_READINGS = {"NOUN": 0.5, "VERB": 0.28, "ADJ": 0.12, "ADV": 0.06, "INTJ": 0.04}


def tokens_of(file: Path) -> list[Token]:
    rows = (line.text.split("\t") for line in read_lines(file) if line.text[:1].isdigit())
    return [(r[1], r[1] if r[2] == "_" else r[2], r[3]) for r in rows if r[0].isdigit()]


def word_lists(tokens: list[Token], rng: np.random.Generator) -> Iterator[Entries]:
    tokens = [token for token in tokens if token[2] in UPOS]
    printed = [t for t in tokens if t[2] not in _UNPRINTED and any(map(str.isalpha, t[0]))]
    yield _commonest_forms(tokens, rng.uniform(0.15, 0.4))
    yield _without_classes(_commonest_forms(printed, rng.uniform(0.03, 0.3)), rng)
    yield _commonest_headwords(printed, rng.uniform(0.25, 0.7))
    yield _without_classes(_published(printed, rng, forms=False), rng)
    yield _published(printed + [t for t in tokens if t[2] == "PROPN"][::8], rng, forms=True)


def tagger_lists(tokens: list[Token], rng: np.random.Generator) -> list[Entries]:
    """A treebank's own list, and a published dictionary of forms or of headwords."""
    tokens = [token for token in tokens if token[2] in UPOS]
    printed = [t for t in tokens if t[2] not in _UNPRINTED and any(map(str.isalpha, t[0]))]
    published = _published(printed, rng, forms=rng.random() < 0.4)
    return [_commonest_forms(tokens, rng.uniform(0.08, 0.3)), published]


def _commonest_forms(tokens: list[Token], share: float) -> Entries:
    counts = Counter(form for form, _, _ in tokens)
    entries: Entries = {form: set() for form, _ in counts.most_common(int(share * len(counts)))}
    for form, _, tag in tokens:
        entries.get(form, set()).add(tag)
    return entries


def _commonest_headwords(tokens: list[Token], share: float) -> Entries:
    counts, entries = Counter((lemma.lower(), tag) for _, lemma, tag in tokens), Entries()
    for (lemma, tag), _ in counts.most_common(int(share * len(counts))):
        entries.setdefault(lemma, set()).add(tag)
    return entries


def _published(tokens: list[Token], rng: np.random.Generator, forms: bool) -> Entries:
    """A dictionary that owes nothing to the text: rare words too, and readings that it lacks."""
    counts = Counter((lemma, tag) for _, lemma, tag in tokens)
    gaps, extra = rng.uniform(0.2, 0.7), rng.uniform(0.05, 0.3)
    kept = {pair for pair, count in counts.items() if rng.random() > gaps / count**0.5}
    entries = Entries()
    for form, lemma, tag in tokens:
        if (lemma, tag) in kept:
            word = form if forms else lemma
            entries.setdefault(word if tag == "PROPN" else word.lower(), set()).add(tag)
    for word, tags in entries.items():
        while rng.random() < min(0.6, extra * 5 / max(len(word), 2)):  # short words collide most
            tags.add(str(rng.choice(list(_RARE_READINGS), p=list(_RARE_READINGS.values()))))
    return entries


def _without_classes(entries: Entries, rng: np.random.Generator) -> Entries:
    chance = rng.choice([0, 0.2, 0.8], p=[0.4, 0.4, 0.2])
    lost = {tag for tag in _CLOSED if rng.random() < chance}
    return {word: tags - lost for word, tags in entries.items() if tags - lost}
