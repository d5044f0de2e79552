"""How headwords reach their forms: rules that swap one end of a word, learned from the text."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..grammar.relations import UPOS

SUFFIX, PREFIX, BOTH = range(3)
_LONGEST_STRIP, _LONGEST_AFFIX, _SHORTEST_STEM = 3, 7, 3
#: A stem of more headwords than this is an accident of spelling.
_MOST_SHARING = 24
#: A rule needs so many pairs of headword and word; and each end of the word keeps so many rules.
_LEAST_PAIRS, _MOST_RULES = 3, 500
#: So many of the best prefix rules may apply along with a suffix rule.
_COMBINING = 16
#: Rules are learned from so many words at most.
_MOST_WORDS = 12_000
_MOST_REMEMBERED = 50_000


class Rule(NamedTuple):
    """The headword loses `strip` and gains `add`, at its end or, for PREFIX, at its start."""

    side: int
    strip: str
    add: str


class Trace(NamedTuple):
    headword: str
    #: For BOTH, the rule for the end of the word.
    rule: int
    side: int


@dataclass(frozen=True)
class Affixes:
    #: Each in lower case, with a bit for each of its UPOS tags.
    headwords: Mapping[str, int]
    #: On each side, the best come first.
    rules: Sequence[Rule]
    #: float32[rules, 3, UPOS]: for headwords of each tag, the number of pairs; their share of the
    #: text's words that have the affix; and their share of the headwords that the rule fits.
    support: np.ndarray
    #: Whether the list seems to hold headwords, and not the forms that a text has.
    lists_headwords: bool = False

    @classmethod
    def learn(cls, headwords: Mapping[str, int], words: Sequence[str]) -> "Affixes":
        """`words` are in lower case, the commonest first."""
        words = [word for word in words if not any(map(str.isdigit, word))][:_MOST_WORDS]
        backwards = {headword[::-1]: tags for headword, tags in headwords.items()}
        suffixes = _suffix_rules(headwords, words)
        prefixes = _suffix_rules(backwards, [word[::-1] for word in words])
        rules = [Rule(SUFFIX, *pair) for pair in suffixes]
        rules += [Rule(PREFIX, strip[::-1], add[::-1]) for strip, add in prefixes]
        support = np.array([*suffixes.values(), *prefixes.values()], np.float32)
        return cls(headwords, rules, support.reshape(-1, 3, len(UPOS)))

    @cached_property
    def _strip_bits(self) -> list[dict[str, int]]:
        """For each side, a bit for each thing that a rule strips."""
        found: list[dict[str, int]] = [{}, {}]
        for side, strip, _ in self.rules:
            found[side].setdefault(strip, 1 << len(found[side]))
        return found

    @cached_property
    def _by_affix(self) -> list[dict[str, tuple[int, dict[int, int]]]]:
        """For each side and affix, the bits of its rules' strips, and the rule for each bit."""
        found: list[dict[str, dict[int, int]]] = [{}, {}]
        for number, (side, strip, add) in enumerate(self.rules):
            found[side].setdefault(add, {})[self._strip_bits[side][strip]] = number
        return [{add: (sum(rules), rules) for add, rules in own.items()} for own in found]

    @cached_property
    def strengths(self) -> np.ndarray:
        """[rules, UPOS]: how far a rule is to be believed for a headword with each tag."""
        return np.log1p(self.support[:, 0]) * self.support[:, 1]

    @cached_property
    def _first_prefix(self) -> int:
        return sum(rule.side == SUFFIX for rule in self.rules)

    def traces(self, word: str) -> list[Trace]:
        """The headwords that a word in lower case may be a form of."""
        if (found := self._remembered.get(word)) is None:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            found = self._remembered[word] = self._traces(word)
        return found

    @cached_property
    def _remembered(self) -> dict[str, list[Trace]]:
        return {}

    @cached_property
    def _stems(self) -> list[dict[str, int]]:
        """For each side, what a rule can leave of a headword, with the bits of those strips."""
        found = []
        for side, bits in enumerate(self._strip_bits):
            stems = dict.fromkeys(self.headwords, bits.get("", 0))
            for size in range(1, _LONGEST_STRIP + 1):
                cut = size if side else -size
                parts = slice(cut), slice(cut, None)
                strip, stem = parts if side else parts[::-1]
                for word in self.headwords:
                    if len(word) - size >= _SHORTEST_STEM and (bit := bits.get(word[strip])):
                        rest = word[stem]
                        stems[rest] = stems[rest] | bit if rest in stems else bit
            found.append(stems)
        return found

    @cached_property
    def _edges(self) -> list[set[str]]:
        """For each side, how headwords start or end on the other, where no rule reaches."""
        size, known = _SHORTEST_STEM, self.headwords
        return [{word[:size] for word in known}, {word[-size:] for word in known}]

    @cached_property
    def _combining(self) -> dict[str, list[Rule]]:
        """The prefix rules that go with a suffix rule, by the letter that a word starts with."""
        rules = self.rules[self._first_prefix :][:_COMBINING]
        letters = {"", *(rule.add[:1] for rule in rules)}
        return {own: [rule for rule in rules if rule.add[:1] in (own, "")] for own in letters}

    def _traces(self, word: str) -> list[Trace]:
        found = self._undone(word, SUFFIX) + self._undone(word, PREFIX)
        for _, strip, add in self._combining.get(word[:1], self._combining[""]):
            if word.startswith(add) and len(word) - len(add) >= _SHORTEST_STEM - (not strip):
                base = strip + word[len(add) :]
                found += () if base in self.headwords else self._undone(base, BOTH)
        return found

    def best(self, word: str) -> tuple[Trace, int] | None:
        """The most credible trace, with the tag for which it is so."""
        scored = [
            (self.strength(trace, tag), trace, tag)
            for trace in self.traces(word)
            for tag in tags_in(self.headwords[trace.headword])
        ]
        return max(scored)[1:] if scored else None

    def strength(self, trace: Trace, tag: int) -> float:
        return self.strengths.item(trace.rule, tag) / (3 if trace.side == BOTH else 1)

    def _undone(self, word: str, kind: int) -> list[Trace]:
        """By each rule that leads back to a headword. For BOTH, the prefix is already undone."""
        side = PREFIX if kind == PREFIX else SUFFIX
        edges, near = self._edges[side], word[-_SHORTEST_STEM:] if side else word[:_SHORTEST_STEM]
        if (
            near not in edges
            and (near[1 - _SHORTEST_STEM :] if side else near[: _SHORTEST_STEM - 1]) not in edges
        ):
            return []
        affixes, stems, length, found = self._by_affix[side], self._stems[side], len(word), []
        for size in range(min(_LONGEST_AFFIX, length - _SHORTEST_STEM + 1) + 1):
            if not (affix := affixes.get(word[:size] if side else word[length - size :])):
                continue
            stem = word[size:] if side else word[: length - size]
            if bits := affix[0] & stems.get(stem, 0):
                for bit, number in affix[1].items():
                    if bit & bits:
                        strip = self.rules[number].strip
                        found.append(Trace(strip + stem if side else stem + strip, number, kind))
        return found

    def to_state(self) -> list[Any]:
        tags = np.fromiter(self.headwords.values(), np.int32)
        rules = [list(rule) for rule in self.rules]
        return [list(self.headwords), tags, rules, self.support, self.lists_headwords]

    @classmethod
    def from_state(cls, state: list[Any]) -> "Affixes":
        headwords, tags, rules, *others = state
        return cls(dict(zip(headwords, tags.tolist())), [Rule(*rule) for rule in rules], *others)


@lru_cache(maxsize=1 << 10)
def tags_in(bits: int) -> list[int]:
    return [tag for tag in range(bits.bit_length()) if bits >> tag & 1]


def bit_matrix(bits: Sequence[int]) -> np.ndarray:
    """float32[items, UPOS]."""
    return (np.array(bits, np.int64)[:, None] >> np.arange(len(UPOS)) & 1).astype(np.float32)


def _suffix_rules(
    headwords: Mapping[str, int], words: Sequence[str]
) -> dict[tuple[str, str], np.ndarray]:
    """The best pairs of strip and add, each with its support."""
    splits = [
        (word[: len(word) - size], word[len(word) - size :])
        for word in words
        for size in range(min(_LONGEST_AFFIX, len(word) - _SHORTEST_STEM) + 1)
    ]
    sharing: dict[str, list[tuple[str, int]]] = {stem: [] for stem, _ in splits}
    endings: Counter[tuple[str, int]] = Counter()
    for headword, tags in headwords.items():
        for cut in range(max(len(headword) - _LONGEST_STRIP, _SHORTEST_STEM), len(headword) + 1):
            endings[ending := (headword[cut:], tags)] += 1
            if headword[:cut] in sharing:
                sharing[headword[:cut]].append(ending)
    pairs: dict[tuple[str, str], list[int]] = defaultdict(list)
    for stem, add in splits:
        for strip, tags in sharing[stem] if len(sharing[stem]) <= _MOST_SHARING else ():
            if strip[:1] != add[:1]:  # else the stem is longer, and the pair is counted there
                pairs[strip, add].append(tags)
    having = Counter(add for _, add in splits)
    productive = [rule for rule, found in pairs.items() if len(found) >= _LEAST_PAIRS]
    productive.sort(key=lambda rule: -(len(pairs[rule]) ** 2) / (having[rule[1]] + 5))
    fitting = {strip: np.full(len(UPOS), 5.0) for strip, _ in productive[:_MOST_RULES]}
    for (strip, tags), count in endings.items():
        if strip in fitting:
            fitting[strip][tags_in(tags)] += count
    counts = {rule: bit_matrix(pairs[rule]).sum(axis=0) for rule in productive[:_MOST_RULES]}
    return {
        (strip, add): np.stack([count, count / (having[add] + 5), count / fitting[strip]])
        for (strip, add), count in counts.items()
    }
