"""How much of the text the known words cover."""

from collections.abc import Collection, Iterator, Sequence

from ...core.wording import counted, some
from ...lexicon.suggestions import coverage, ranked, word_types
from .findings import Finding, Level

#: Below this share of tokens, most tags are guesses.
THIN = 0.5
_SHOWN = 10


def check_coverage(
    name: str, known: Collection[str], sentences: Sequence[Sequence[str]]
) -> Iterator[Finding]:
    """`name` says what is known of the words, such as "a tag"."""
    text = word_types(sentences, known)
    share = coverage(text, known)
    unlisted = [
        f"{text.vocabulary[i]} ({text.counts[i]:,})" for i in ranked(text, known, text.counts)
    ]
    details = [f"Commonest unlisted: {some(unlisted, _SHOWN)}"] if unlisted else []
    if absent := sorted(set(known) - set(text.vocabulary)):
        details.append(f"Not in the text: {some(absent, _SHOWN)}")
    message = f"Words with {name}: {len(known):,}, covering {share:.1%} of the text"
    yield Finding(Level.NOTE, message, details)
    if not share:
        yield Finding(
            Level.ERROR,
            f"none of the {counted(len(known), 'word')} with {name} is in the text; check that "
            "words are in the first column, and that the files have one language and spelling",
        )
    elif share < THIN:
        yield Finding(
            Level.WARNING,
            f"words with {name} cover under {THIN:.0%} of the text; "
            "`spacy weakccg suggest` lists the ones to add",
        )
