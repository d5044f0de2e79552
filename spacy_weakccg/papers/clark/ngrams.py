"""One parse per n-gram: frequent n-grams keep their usual analysis (Clark et al. 2009, §5.3)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...core.progress import logger
from ...core.text import Text, normalise
from ...errors import WeakCCGError
from ...grammar.derivation import from_steps
from ...parsing.analysis import Analyser, Analysis, Request, Wrapper
from ...parsing.search import Search

_Words = tuple[str, ...]


class Fragment(NamedTuple):
    """An n-gram's part of a derivation."""

    supertags: tuple[str, ...]
    #: The constituents within it. One such as "of the", which only composition joins, has none.
    spans: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Ngrams:
    """Learns from the parser's own trees which n-grams have one analysis.

    max_size: The most words in an n-gram.
    min_count: How often it must occur.
    min_share: The share of its occurrences that must have its commonest analysis.
    """

    max_size: int = 4
    min_count: int = 5
    min_share: float = 0.9

    def __post_init__(self) -> None:
        if self.max_size < 2 or not 0 < self.min_share <= 1:
            raise WeakCCGError("max_size starts at 2, and min_share is above 0 and at most 1.")

    def __call__(self, parser: Analyser, text: Text, found: Analysis) -> "NgramParser":
        seen: defaultdict[_Words, Counter[Fragment]] = defaultdict(Counter)
        for words, fragment in self._fragments(text, found):
            seen[words][fragment] += 1
        fixed = {
            words: fragment
            for words, counts in seen.items()
            for fragment, count in counts.most_common(1)
            if counts.total() >= self.min_count and count >= self.min_share * counts.total()
        }
        logger.info(f"{len(fixed):,} of {len(seen):,} n-grams have one analysis")
        return NgramParser(parser, fixed)

    def _fragments(self, text: Text, found: Analysis) -> Iterator[tuple[_Words, Fragment]]:
        for number, (first, last) in enumerate(pairwise(text.starts.tolist())):
            words = tuple(map(normalise, text.sentence(number)))
            derivation = from_steps(found.derivations[number], words)
            if derivation.is_fallback:
                continue
            supertags = tuple(found.supertags[first:last])
            spans = sorted({(i, j) for _, i, j in derivation.spans() if 1 < j - i <= self.max_size})
            for start in range(len(words)):
                for end in range(start + 2, min(start + self.max_size, len(words)) + 1):
                    inner = tuple((i - start, j - start) for i, j in spans if start <= i < j <= end)
                    yield words[start:end], Fragment(supertags[start:end], inner)


@dataclass(frozen=True)
class NgramParser(Wrapper):
    """Each match fixes its words' categories, and blocks the cells that cross its constituents."""

    fixed: Mapping[_Words, Fragment]

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        return self.parser.analyse(self._constrained(request), search, ud)

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        return self.parser.ranked(self._constrained(request), search, n)

    def matches(self, text: Text) -> Iterator[tuple[int, int, Fragment]]:
        """The sentence and the first token of each: from the left, the longest, with no overlap."""
        vocabulary = [normalise(word) for word in text.vocabulary]
        words = [vocabulary[word] for word in text.words.tolist()]
        longest = max(map(len, self.fixed), default=0)
        for number, (start, last) in enumerate(pairwise(text.starts.tolist())):
            while start < last:
                ends = range(min(start + longest, last), start + 1, -1)
                found = (self.fixed.get(tuple(words[start:end])) for end in ends)
                if fragment := next(filter(None, found), None):
                    yield number, start, fragment
                start += len(fragment.supertags) if fragment else 1

    def _constrained(self, request: Request) -> Request:
        """A sentence of which the user has decided anything is left to them."""
        text, brackets = request.text, request.constraints.brackets.tolist()
        is_decided = request.decided
        given = list(request.given or [None] * len(text.words))
        for sentence, start, (supertags, spans) in self.matches(text):
            if not is_decided[sentence]:
                given[start : start + len(supertags)] = supertags
                brackets += [[start + i, start + j] for i, j in spans]
        known = request.constraints._replace(brackets=np.array(brackets, np.int64).reshape(-1, 2))
        return request._replace(constraints=known, given=given if any(given) else ())

    def to_state(self) -> dict[str, Any]:
        fixed = [[words, *fragment] for words, fragment in self.fixed.items()]
        return {"kind": "ngrams", "parser": self.parser.to_state(), "fixed": fixed}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "NgramParser":
        fixed = {
            tuple(words): Fragment(tuple(supertags), tuple((i, j) for i, j in spans))
            for words, supertags, spans in state["fixed"]
        }
        return cls(state["parser"], fixed)
