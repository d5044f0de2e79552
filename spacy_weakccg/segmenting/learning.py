"""From a list, prose and annotated sentences to a `Spelling`."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from ..annotation.sentence import Sentence
from .characters import DOUBTFUL, fold, has_letter, is_unspaced, pattern
from .clitics import MARK, clitics_in
from .examples import LONGEST_WORD, Examples
from .marks import PRODUCTIVE, learn_mark
from .phrases import spaced_words
from .spelling import Spelling

#: A piece is a clitic if sentences split it off this share of the forms that have it.
_RELIABLE = 0.9
_PLAIN = pattern(r"[\p{L}\p{M}]+")


def learn_spelling(examples: Examples, ruled: frozenset[str] = frozenset()) -> Spelling:
    """`ruled` are the words that the language's own rules would split."""
    groups = Counter({g: n for g, n in examples.groups.items() if not is_unspaced("".join(g))})
    spelling = reduce(or_, (learn_mark(mark, examples) for mark in DOUBTFUL))
    spelling |= Spelling(proclitics=_attached(groups, 0), enclitics=_attached(groups, -1))
    starts, ends = tuple(spelling.proclitics), tuple(spelling.enclitics)
    phrases = {word for word in examples.known if " " in word}
    parts = (word for phrase in phrases for word in phrase.split())
    known = (examples.known - phrases).union(
        word for word in parts if word[-1].isalpha() and "'" not in word
    )
    doubted = _stray_full_stops(examples) | _contractions(spelling, examples)
    whole = {
        word
        for word in known - doubted
        if not _PLAIN.fullmatch(word)
        or word in ruled
        or word.startswith(starts)
        or word.endswith(ends)
    }
    splits = {
        fold(form): list(words)
        for form, words in examples.splits.items()
        if len(words) > 1 and len(form) <= LONGEST_WORD
    }
    bound = clitics_in(examples.listed)
    return spelling | Spelling(
        whole=frozenset(whole),
        phrases=spaced_words(examples),
        cuts=_cuts(groups, examples),
        splits=splits,
        bound=bound,
        hosts=_hosts(examples, bound).union(splits) if bound else frozenset(),
        keeps_case=True,
        markup=True,
    )


def _hosts(examples: Examples, clitics: Mapping[str, str]) -> frozenset[str]:
    """The words that a person has vouched for. Tokenised text may have `sorat` unsplit."""
    annotated = (w for s in examples.sentences if s.tags or s.heads for w in _outside_ranges(s))
    listed = (word for entry in examples.listed for word in entry.split())
    # A treebank may write its clitics as tokens.
    free = {*map(fold, {*annotated})} - {clitic.strip(MARK) for clitic in clitics}
    return frozenset(free.union(map(fold, listed)) - clitics.keys())


def _outside_ranges(sentence: Sentence) -> list[str]:
    inside = {i for start, end, _ in sentence.fused for i in range(start, end)}
    return [word for i, word in enumerate(sentence.words) if i not in inside]


def _attached(groups: Counter[tuple[str, ...]], side: int) -> frozenset[str]:
    """The tokens that sentences split off that side of many words."""
    hosts: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for group, count in groups.items():
        if len(group) > 1 and has_letter(group[-2 if side else 1]):
            hosts[group[side]][group] += count
    has = str.endswith if side else str.startswith
    found = set()
    for piece, split in hosts.items():
        if len(split) >= PRODUCTIVE:
            edges = ((group[side], count) for group, count in groups.items())
            unsplit = sum(count for edge, count in edges if edge != piece and has(edge, piece))
            if split.total() >= _RELIABLE * (split.total() + unsplit):
                found.add(piece)
    return frozenset(found)


def _cuts(groups: Counter[tuple[str, ...]], examples: Examples) -> dict[str, Sequence[str]]:
    """The commonest tokens of each form that is more often split than whole."""
    cuts: dict[str, Sequence[str]] = {}
    for group, count in groups.most_common():
        form = "".join(group)
        # A full stop may be an abbreviation's or a sentence's, whatever it was here.
        if len(group) > 1 and "." not in form and examples.tokens[form] < count:
            cuts.setdefault(form, list(group))
    return {form: cut for form, cut in cuts.items() if len(form) <= LONGEST_WORD}


def _contractions(spelling: Spelling, examples: Examples) -> set[str]:
    """Listed forms such as `o'r`, which are a word and a clitic that leans on many others too.

    Dictionaries list these beside their parts. One that a sentence has as a token stays whole.
    """
    words = examples.known | examples.forms.keys()
    marked = [word for word in words if "'" in word]
    found: set[str] = set()
    for clitics, host_of in (
        (spelling.enclitics, str.removesuffix),
        (spelling.proclitics, str.removeprefix),
    ):
        for clitic in (clitic for clitic in clitics if "'" in clitic):
            hosts = {word: host_of(word, clitic) for word in marked}
            leaning = {word for word, host in hosts.items() if host != word and host in words}
            if len(leaning - examples.known) >= PRODUCTIVE:
                found |= leaning
    return found - examples.tokens.keys()


def _stray_full_stops(examples: Examples) -> set[str]:
    """Words such as `no.` that more often end a sentence. Kept whole, they would hide its end."""
    ended = (s.words for s in examples.sentences if s.words[1:][-1:] == ["."])
    endings = Counter(fold("".join(words[-2:])) for words in ended)
    dotted = (word for word in examples.known if word.endswith(".") and word[:-1].isalpha())
    return {w for w in dotted if w[:-1] in examples.known and examples.tokens[w] <= endings[w]}
