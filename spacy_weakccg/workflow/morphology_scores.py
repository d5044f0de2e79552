"""The CoNLL 2018 shared task's scores of lemmas and features, and an F1 over single features."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..annotation.sentence import Sentence

# The shared task's lists, which leave out later additions to UD such as Clusivity.
_FEATURES = {
    *("PronType", "NumType", "Poss", "Reflex", "Foreign", "Abbr", "Gender", "Animacy", "Number"),
    *("Case", "Definite", "Degree", "VerbForm", "Mood", "Tense", "Aspect", "Voice", "Evident"),
    *("Polarity", "Person", "Polite"),
}
_CONTENT = {
    *("nsubj", "obj", "iobj", "csubj", "ccomp", "xcomp", "obl", "vocative", "expl", "dislocated"),
    *("advcl", "advmod", "discourse", "nmod", "appos", "nummod", "acl", "amod", "conj", "fixed"),
    *("flat", "compound", "list", "parataxis", "orphan", "goeswith", "reparandum", "root", "dep"),
}
_FUNCTIONAL = {"aux", "cop", "mark", "det", "clf", "case", "cc"}


class Side(NamedTuple):
    """The gold words or the found ones, counted through the corpus."""

    lemmas: list[str | None]
    features: list[frozenset[str]]
    upos: Sequence[str | None]
    heads: Sequence[int | None]
    labels: list[str]

    @classmethod
    def of(
        cls, corpus: Sequence[Sentence], upos: Sequence[str | None], heads: Sequence[int | None]
    ) -> "Side":
        def layer(name: str) -> list[str | None]:
            values = (v for s in corpus for v in getattr(s, name) or [None] * len(s.words))
            return [None if value in ("", "_") else value for value in values]

        features = [
            frozenset(f for f in (cell or "").split("|") if f.partition("=")[0] in _FEATURES)
            for cell in layer("features")
        ]
        labels = [(label or "").partition(":")[0].lower() for label in layer("deps")]
        return cls(layer("lemmas"), features, upos, heads, labels)

    def function_words(self) -> dict[int | None, list[int]]:
        """By their head."""
        found: dict[int | None, list[int]] = {}
        for word, (head, label) in enumerate(zip(self.heads, self.labels)):
            if label in _FUNCTIONAL:
                found.setdefault(head, []).append(word)
        return found


def morphology_scores(gold: Side, found: Side, twins: Mapping[int, int]) -> dict[str, float]:
    """`twins` has the gold word of each found word that has one. A root's head is negative."""
    gold_children, children = gold.function_words(), found.function_words()

    def same_lemma(f: int, g: int) -> bool:
        return gold.lemmas[g] in (None, found.lemmas[f])

    def same_features(f: int, g: int) -> bool:
        return gold.features[g] == found.features[f]

    def same_word(f: int, g: int) -> bool:
        is_tagged_alike = (gold.upos[g], gold.labels[g]) == (found.upos[f], found.labels[f])
        return twins.get(f) == g and is_tagged_alike and same_features(f, g)

    def same_phrase(f: int, g: int) -> bool:
        ours, right = [f, *children.get(f, ())], [g, *gold_children.get(g, ())]
        return len(ours) == len(right) and all(map(same_word, ours, right))

    def is_attached(f: int, g: int) -> bool:
        if (head := found.heads[f]) is None or gold.labels[g] != found.labels[f]:
            return False
        return gold.heads[g] == (head if head < 0 else twins.get(head, len(gold.heads)))

    def of_words(same: Callable[[int, int], bool]) -> float:
        return 2 * sum(map(same, twins, twins.values())) / (len(gold.heads) + len(found.heads))

    content = sum(label in _CONTENT for label in (*gold.labels, *found.labels))
    attached = [
        (f, g) for f, g in twins.items() if gold.labels[g] in _CONTENT and is_attached(f, g)
    ]
    # Against a tree with open heads, each word that the gold leaves open would count as an error.
    has_trees = content and None not in gold.heads and all(gold.labels) and any(found.labels)
    scores = {}
    if any(gold.lemmas):
        scores["lemmas_f"] = of_words(same_lemma)
        if has_trees:
            scores["blex_f"] = 2 * sum(same_lemma(*pair) for pair in attached) / content
    if any(gold.features):
        shared = sum(len(gold.features[g] & found.features[f]) for f, g in twins.items())
        scores["ufeats_f"] = of_words(same_features)
        scores["features_f"] = 2 * shared / sum(map(len, (*gold.features, *found.features)))
        if has_trees:
            scores["mlas_f"] = 2 * sum(same_phrase(*pair) for pair in attached) / content
    return scores
