"""Sentences that the listed categories cannot take to a root, and where they break.

This is CKY over sets, without the parser's weights or beams: a failure is then the dictionary's,
and there is no kernel to compile first.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from ...core.text import normalise, reading
from ...core.wording import counted, some
from ...grammar.category import Notation, is_modifier, notation_of, parse_category, spell
from ...parsing.grammar import Grammar
from .findings import Finding, Level, Use

#: These keep the check quick on any corpus.
MOST_SENTENCES, MOST_WORDS = 200, 15
_SHOWN = 5

Cell = frozenset[int]
Chart = Mapping[tuple[int, int], Cell]


class Recogniser:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.roots = grammar, frozenset(grammar.roots.nonzero()[0].tolist())
        #: By left child and right child, which is -1 in a unary rule.
        self.parents: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for left, right, parent, _ in grammar.productions:
            self.parents[left].setdefault(right, []).append(parent)

    def chart(self, leaves: Sequence[Cell]) -> Chart:
        chart = {(i, i + 1): self._rewritten(leaf) for i, leaf in enumerate(leaves)}
        for j in range(2, len(leaves) + 1):
            for i in range(j - 2, -1, -1):
                splits = (self.join(chart[i, k], chart[k, j]) for k in range(i + 1, j))
                chart[i, j] = self._rewritten(frozenset().union(*splits))
        return chart

    def join(self, lefts: Iterable[int], rights: Cell) -> Cell:
        rows = (self.parents[left] for left in lefts if rights)
        return frozenset(p for row in rows for right in row.keys() & rights for p in row[right])

    def _rewritten(self, cell: Cell) -> Cell:
        unary = frozenset([-1])
        once = self.join(cell, unary)
        return cell | once | self.join(once, unary)  # as in N => NP => S/(S\NP)


def check_roots(
    uses: Sequence[Use], grammar: Grammar, sentences: Iterable[Sequence[str]]
) -> Iterator[Finding]:
    """Only sentences of listed words are tried, as training may give the others any category."""
    entries: dict[str, Cell] = defaultdict(frozenset)
    for _, word, tag in uses:
        entries[normalise(word)] |= {grammar.index[parse_category(tag)]}
    short = (words for words in sentences if 0 < len(words) <= MOST_WORDS)
    read = (tuple(reading(w, entries, i == 0) for i, w in enumerate(words)) for words in short)
    listed = list(dict.fromkeys(words for words in read if all(w in entries for w in words)))
    tried = listed[:: max(1, len(listed) // MOST_SENTENCES)][:MOST_SENTENCES]
    if not tried:
        yield Finding(Level.NOTE, "No short sentence has only listed words, so none was parsed")
        return

    recogniser, notation = Recogniser(grammar), notation_of({use.tag for use in uses})
    failures, stranded = [], Counter[str]()
    for words in sorted(tried, key=len):
        chart = recogniser.chart([entries[word] for word in words])
        if not chart[0, len(words)] & recogniser.roots:
            spans = _fragments(chart, len(words))
            stranded.update({words[i] for i, j in spans if j - i == 1})
            failures.append(_explain(words, chart, spans, grammar, notation))
    sample = f"{counted(len(tried), 'short sentence')} of listed words"
    if not failures:
        yield Finding(Level.NOTE, f"Tried {sample}, and each reaches a root")
        return
    details = failures[:_SHOWN]
    if common := [f"{word} ({count})" for word, count in stranded.most_common(10) if count > 1]:
        details.append(f"Most often left alone, so perhaps short of a category: {some(common)}")
    yield Finding(Level.WARNING, f"{len(failures)} of {sample} cannot reach a root", details)


def _fragments(chart: Chart, length: int) -> list[tuple[int, int]]:
    """The fewest constituents that cover the sentence."""
    cuts = {0: [0]}
    for j in range(1, length + 1):
        cuts[j] = [*min((cuts[i] for i in range(j) if chart[i, j]), key=len), j]
    return list(pairwise(cuts[length]))


def _explain(
    words: Sequence[str],
    chart: Chart,
    spans: list[tuple[int, int]],
    grammar: Grammar,
    notation: Notation,
) -> str:
    def fragment(i: int, j: int) -> str:
        # Unary rules turn most phrases into modifiers too, which says little about them.
        found = [grammar.categories[category] for category in chart[i, j]]
        found.sort(key=lambda category: (is_modifier(category), len(str(category)), str(category)))
        names = [spell(category, notation) for category in found]
        return f"[{' '.join(words[i:j])}] {' or '.join(names[:2])}{' or …' * (len(names) > 2)}"

    verdict = "do not join" if spans[1:] else "is no root"
    return f"{'  +  '.join(fragment(*span) for span in spans)}  {verdict}"
