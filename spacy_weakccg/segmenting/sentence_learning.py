"""What a language's raw text, word list and annotated sentences show about its sentences."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from ..annotation.sentence import Sentence
from .abbreviations import Stops, is_dotted, is_initial, length
from .sentence_counts import Counts, Uses
from .sentence_examples import Examples, shortened
from .sentence_gaps import fold, is_capital, is_small, is_terminal
from .sentence_habits import SHORT, Habits
from .sentence_unmarked import BARE

#: Bars stand in for a danda, and have no other use as punctuation.
_BARS = "|¦"
#: Parts of speech that a capital can only mark as a sentence's first word.
_FUNCTIONAL = frozenset({"PRON", "DET", "ADP", "CCONJ", "SCONJ", "AUX"})
#: A text of this many words has shown most of the language's short ones.
_AMPLE = 2000


def learn_habits(
    paragraphs: Iterable[str], listed: Mapping[str, Collection[str]], sentences: Sequence[Sentence]
) -> Habits:
    counts, examples = Counts(paragraphs), Examples(sentences)
    known = {fold(word) for word in listed} | examples.words
    small_starts = _has_small_starts(counts)
    first = _first_words(counts) + examples.first
    starters = _starters(counts, first)
    stops = Stops(counts, starters, small_starts=small_starts)
    abbreviations = stops.abbreviations(known) - examples.last_words
    # `no.` in a list must not keep the stop on every `no`.
    given = {fold(word[:-1]) for word in listed if shortened(word)} | examples.abbreviations
    abbreviations |= {word for word in given if not _is_mostly_bare(word, counts, known)}
    # A capital must be a word as a capital, as `I` is and `A` is not.
    letter_words = {fold(word) for word in listed if is_initial(word) and "PRON" in listed[word]}
    endings = _endings(counts)
    terminals = {m for m, uses in counts.marks.items() if _ends_sentences(m, uses, counts)}
    terminals |= {bar for bar in _BARS if any("PUNCT" in listed.get(bar * n, ()) for n in (1, 2))}
    terminals = (terminals | examples.ending) - examples.pausing
    pauses = {m for m, uses in counts.marks.items() if _is_pause(uses, counts)}
    pauses = (pauses | examples.pausing) - examples.ending
    starters |= {fold(w) for w, tags in listed.items() if _is_functional(w, tags)}
    return Habits(
        terminals="".join(sorted(mark for mark in terminals if not _is_usual(mark))),
        pauses="".join(sorted(filter(_is_usual, pauses))),
        abbreviations=frozenset(abbreviations),
        closing=frozenset(
            word
            for word, uses in counts.stops.items()
            if (word in abbreviations or is_dotted(word)) and _is_closing(word, uses, stops)
        ),
        starters=frozenset(starters),
        continuers=frozenset(_continuers(counts) | examples.continuers),
        letter_words=frozenset(letter_words),
        short_words=frozenset(_short_words(counts, known)),
        small_starts=small_starts,
        ordinals=stops.mark_ordinals(),
        initials=frozenset(stops.initials(known)),
        endings=endings,
        openers=frozenset(_openers(counts, first) if endings else ()),
    )


def _is_usual(mark: str) -> bool:
    return mark == "…" or bool(is_terminal(mark))


def _is_functional(word: str, tags: Collection[str]) -> bool:
    return bool(is_small(word)) and length(word) > 1 and bool(tags) and set(tags) <= _FUNCTIONAL


def _bare(word: str, counts: Counts) -> int:
    return counts.words[word] - counts.stops.get(word, Uses()).total


def _is_mostly_bare(word: str, counts: Counts, known: Collection[str]) -> bool:
    return word in known and _bare(word, counts) > 4 * counts.stops.get(word, Uses()).total


def _is_closing(word: str, uses: Uses, stops: Stops) -> bool:
    return uses.final > 0 and stops.ending[word] >= uses.capital / 3


def _has_small_starts(counts: Counts) -> bool:
    """Whether as many paragraphs start small as would explain the small letters after stops."""
    uses = sum((uses for mark, uses in counts.marks.items() if is_terminal(mark)), Uses())
    share = counts.small_paragraphs / max(counts.paragraphs, 1)
    return counts.small_paragraphs >= 2 and share * (uses.total - uses.final) > uses.small / 2


def _ends_sentences(mark: str, uses: Uses, counts: Counts) -> bool:
    """A mark ends paragraphs nearly as often as the usual one, and does not introduce speech."""
    inner = uses.total - uses.final
    if uses.small > inner / 4 or uses.speech > uses.total / 3:
        return False
    is_sure = uses.capital >= max(10, 0.8 * inner)
    return uses.final >= 2 and uses.final / uses.total >= counts.final_share / (4 if is_sure else 2)


def _is_pause(uses: Uses, counts: Counts) -> bool:
    expected = (uses.total - uses.small - uses.comma) * counts.final_share
    return expected >= 5 and uses.final < expected / 5 and uses.small > uses.total / 2


def _first_words(counts: Counts) -> Counter[str]:
    first = counts.first.copy()
    for (word, after), count in counts.pairs.items():
        # A word that is long, or common without a stop, is hardly an abbreviation.
        if length(word) > 2 * SHORT or _bare(word, counts) > counts.stops[word].total:
            first[after] += count
    return first


def _starters(counts: Counts, first: Counter[str]) -> set[str]:
    """Words that start sentences, and are not names: small elsewhere, or mostly first."""
    small, capitals = Counter[str](), Counter[str]()
    for word, count in counts.written.items():
        if is_small(word) or is_capital(word):
            (small if is_small(word) else capitals)[fold(word)] += count

    def starts(word: str, count: int) -> bool:
        if not capitals[word]:
            return count >= 2 and count > counts.words[word] / 5
        inside = max(capitals[word] - counts.leading[word], 0)
        return small[word] > inside or count > inside + 1

    return {word for word, count in first.items() if length(word) and starts(word, count)}


def _continuers(counts: Counts) -> set[str]:
    return {w for w, n in counts.after_speech.items() if w and n >= 2 and n > 3 * counts.leading[w]}


def _endings(counts: Counts) -> str:
    """The ways, other than with a terminal, in which paragraphs often end."""
    least = max(2, counts.endings.total() / 100)
    return "".join(mark for mark in BARE + ";)" if counts.endings[mark] >= least)


def _openers(counts: Counts, first: Counter[str]) -> set[str]:
    """Words that have a capital mostly where a sentence is known to start."""
    found = set()
    for word, count in first.items():
        capitals, small = counts.written[word.capitalize()], counts.written[word]
        if (
            is_small(word)
            and count >= 2
            and capitals - counts.leading[word] < min(count, small / 4)
        ):
            found.add(word)
    return found


def _short_words(counts: Counts, known: Collection[str]) -> set[str]:
    if counts.words.total() < _AMPLE:
        return set()
    seen = {word for word in counts.words if _bare(word, counts) > 0}
    seen |= {word for word, uses in counts.stops.items() if uses.final}
    return {word for word in seen.union(known) if word.isalpha() and len(word) <= SHORT}
