"""How the text was split: a sample to look at, and what looks wrong."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from ...core.text import Text
from ...core.wording import counted
from ...formats.text import quote
from ...lexicon.fusions import fused_forms
from ...parsing.chart import MAX_LENGTH
from .findings import Finding, Level

_SHOWN, _SHOWN_WORDS = 3, 24
#: Few words of any language have more characters, unless they are addresses.
_LONG_TOKEN = 40
#: A clause of a script without spaces may be shorter than that, so the mean counts too.
_LONG_MEAN = 12


def check_segments(sentences: Sequence[Sequence[str]]) -> Iterator[Finding]:
    step = max(1, len(sentences) // _SHOWN)
    sample = [_shown(words) for words in sentences[step // 2 :: step][:_SHOWN]]
    yield Finding(Level.NOTE, "It is split like this:", sample)
    tokens = [word for words in sentences for word in words]
    long = [word for word in tokens if len(word) > _LONG_TOKEN and "/" not in word]
    if long or sum(map(len, tokens)) > _LONG_MEAN * len(tokens):
        longest = max(long or tokens, key=len)
        message = (
            f"tokens run to {len(longest):,} characters, such as {quote(longest)}; if these are "
            "several words, list some of them"
        )
        yield Finding(Level.WARNING, message)
    if runs := [words for words in sentences if len(words) > MAX_LENGTH]:
        message = (
            f"{counted(len(runs), 'sentence')} of over {MAX_LENGTH} words will be parsed in "
            "pieces; if a mark that ends sentences was missed, list it as PUNCT"
        )
        yield Finding(Level.WARNING, message, [_shown(max(runs, key=len))])


def check_fusions(
    sentences: Sequence[Sequence[str]], entries: Mapping[str, Collection[str]]
) -> Iterator[Finding]:
    if forms := list(fused_forms(Text.of(sentences), entries).items())[:8]:
        message = "These look fused. If one is, write its words in the place of a tag:"
        yield Finding(
            Level.NOTE, message, [f"{form}  {' + '.join(words)}" for form, words in forms]
        )


def _shown(words: Sequence[str]) -> str:
    return " | ".join(words[:_SHOWN_WORDS]) + " | …" * (len(words) > _SHOWN_WORDS)
