"""How sentences express facts, as patterns of dependencies (Clark et al. 2009, §7.2 to §7.4)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

#: They stand for a fact's two entities. No word in lower case is spelt so.
_X, _Y = "X", "Y"
#: UD hangs an entity's adposition below it, off the path, though it is part of the pattern.
_MARKERS = ("case", "mark")
_MOST_MATCHES = 1000


class Fact(NamedTuple):
    """Such as `born-in`, `mozart`, `1756`. Each entity is one word, in lower case."""

    relation: str
    first: str
    second: str


class Mention(NamedTuple):
    """A sentence's words for the two entities of a fact."""

    relation: str
    first: int
    second: int


class Pattern(NamedTuple):
    #: In the order of the sentence.
    words: tuple[str, ...]
    #: A dependent, its head and its label, as indices into `words`.
    arcs: tuple[tuple[int, int, str], ...]


class Facts:
    def __init__(self, facts: Iterable[Fact]) -> None:
        self._by_first: defaultdict[str, list[Fact]] = defaultdict(list)
        for fact in dict.fromkeys(facts):
            self._by_first[fact.first].append(fact)

    def mentions(self, words: Sequence[str]) -> Iterator[Mention]:
        """Of the facts whose entities each occur exactly once."""
        for place, word in enumerate(words):
            for relation, _, second in self._by_first.get(word, ()):
                if second != word and words.count(word) == words.count(second) == 1:
                    yield Mention(relation, place, words.index(second))


def pattern_of(
    mention: Mention, words: Sequence[str], heads: Sequence[int], labels: Sequence[str]
) -> Pattern:
    """The least subtree that joins the entities. For two words, the Steiner tree is their path."""

    def ancestors(word: int) -> list[int]:
        return [word] if heads[word] == word else [word, *ancestors(heads[word])]

    ends = (mention.first, mention.second)
    dependents = set(ancestors(ends[0])) ^ set(ancestors(ends[1]))
    dependents |= {i for i, label in enumerate(labels) if label in _MARKERS and heads[i] in ends}
    nodes = sorted(dependents | {heads[word] for word in dependents})
    named = _named(mention, words)
    arcs = ((nodes.index(i), nodes.index(heads[i]), labels[i]) for i in sorted(dependents))
    return Pattern(tuple(named[node] for node in nodes), tuple(arcs))


def imposed_arcs(
    pattern: Pattern, mention: Mention, words: Sequence[str]
) -> list[tuple[int, int, str]]:
    """The pattern's arcs in a sentence that has its words in its order; if twice, the closest."""
    named = _named(mention, words)
    places = [[i for i, word in enumerate(named) if word == own] for own in pattern.words]
    ordered = (
        p for p in islice(product(*places), _MOST_MATCHES) if all(a < b for a, b in pairwise(p))
    )

    def length(own: Sequence[int]) -> int:
        return sum(abs(own[dependent] - own[head]) for dependent, head, _ in pattern.arcs)

    if not (best := min(ordered, key=length, default=None)):
        return []
    return [(best[dependent], best[head], label) for dependent, head, label in pattern.arcs]


def _named(mention: Mention, words: Sequence[str]) -> list[str]:
    return [{mention.first: _X, mention.second: _Y}.get(i, word) for i, word in enumerate(words)]
