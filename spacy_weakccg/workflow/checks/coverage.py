"""How much of the text the known words cover, and which word classes they lack."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from ...core.text import Text, normalise
from ...core.wording import counted, some
from ...lexicon.gaps import Gaps, likely_missing, missing_classes
from ...lexicon.suggestions import ranked, word_types
from .findings import Finding, Level, Use

#: Below this share of tokens, most tags are guesses.
THIN = 0.5
_SHOWN = 10


def check_coverage(
    name: str,
    uses: Sequence[Use],
    sentences: Sequence[Sequence[str]],
    upos: Mapping[str, str] | None = None,
) -> Iterator[Finding]:
    """`name` says what is known of the words, such as "a tag". `upos` is what the tags mean."""
    known = {normalise(use.word) for use in uses}
    text = word_types(sentences, known)
    gaps = Gaps.of(text, known, by_shape=bool(upos))
    shares = gaps.shares
    unlisted = [i for i in ranked(text, (), gaps.counts) if shares[i]]
    details = [f"Commonest unlisted: {_with_counts(text, gaps, unlisted)}"] if unlisted else []
    present = {word.lower() for word in text.vocabulary}
    if absent := sorted(word for word in known if word.lower() not in present):
        details.append(f"Not in the text: {some(absent, _SHOWN)}")
    message = f"Words with {name}: {len(known):,}, covering {gaps.coverage:.1%} of the text"
    if gaps.total < len(text.words):
        message += ", apart from unlisted punctuation, numbers, symbols and names"
    yield Finding(Level.NOTE, message, details)
    if not gaps.covered:
        yield Finding(
            Level.ERROR,
            f"none of the {counted(len(known), 'word')} with {name} is in the text; check that "
            "words are in the first column, and that the files have one language and spelling",
        )
        return
    if gaps.coverage < THIN:
        yield Finding(
            Level.WARNING,
            f"words with {name} cover under {THIN:.0%} of the text; "
            "`spacy weakccg suggest` lists the ones to add",
        )
    if upos:
        entries: dict[str, set[str]] = {}
        for _, word, tag in uses:
            entries.setdefault(normalise(word), set()).add(upos.get(tag, "X"))
        yield from _check_classes(text, gaps, entries)


def _check_classes(
    text: Text, gaps: Gaps, entries: Mapping[str, Collection[str]]
) -> Iterator[Finding]:
    """A language may do without a class, so this only warns if some words seem to be of it."""
    if not (missing := missing_classes(set().union(*entries.values()))):
        return
    lack = f"list has no {', '.join(missing)}"
    if words := likely_missing(text, gaps, entries):
        advice = "If the language has them, `spacy weakccg suggest` asks for them first"
        details = [f"Perhaps: {_with_counts(text, gaps, words)}"]
        yield Finding(Level.WARNING, f"the {lack}. {advice}", details)
    else:
        yield Finding(Level.NOTE, f"The {lack}")


def _with_counts(text: Text, gaps: Gaps, words: Iterable[int]) -> str:
    return some([f"{text.vocabulary[i]} ({gaps.counts[i]:,})" for i in words], _SHOWN)
