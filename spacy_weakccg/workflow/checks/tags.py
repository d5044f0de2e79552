"""Mistyped parts of speech, and those that are not UPOS."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...core.wording import some
from ...grammar.relations import UPOS
from .findings import Finding, Level, Use

#: A tag may be a slip for one that is used this many times as often.
_RARER = 10
#: Shorter tags differ by one letter on purpose, as NN and NNS do.
_SHORTEST = 4
#: What other tag sets call a UPOS tag.
_SYNONYMS = {"CONJ": "CCONJ", "PREP": "ADP", "PUNC": "PUNCT", "ART": "DET"}


def check_tags(uses: Sequence[Use], tag_map: Mapping[str, str], parses: bool) -> Iterator[Finding]:
    """`parses` says whether there will be a parser even if the tags are not UPOS."""
    counts = Counter(use.tag for use in uses)
    others = [tag for tag, _ in counts.most_common() if tag not in UPOS and tag not in tag_map]
    is_upos = 2 * sum(counts[tag] for tag in others) < len(uses) and not tag_map
    meant = {}
    for tag in others:
        common = [other for other, n in counts.most_common() if n >= _RARER * counts[tag]]
        common = [other for other in common if len(other) >= _SHORTEST or _same(tag, other)]
        synonym = _SYNONYMS.get(tag) if is_upos else None
        meant[tag] = synonym or nearest(tag, [*common, *tag_map, *(UPOS if is_upos else ())])
    for place, word, tag in uses:
        if meant.get(tag):
            yield Finding(Level.WARNING, f"{place}: '{word}' has '{tag}'; is that {meant[tag]}?")
    if not others:
        return
    first = {use.tag: use.place for use in reversed(uses)}
    places = [f"{first[tag]}: {tag}" for tag in others] if is_upos else []
    loss = "token.pos_" if parses else "token.pos_ and no parser"
    message = f"not UPOS: {some(others)}. Correct or map them (--tag-map), or there is no {loss}"
    yield Finding(Level.WARNING, message, places)


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The first candidate that differs only in case, or else by one slip of the fingers."""
    close = (other for other in candidates if _is_slip(name.upper(), other.upper()))
    return min(close, key=lambda other: not _same(name, other), default=None)


def _same(first: str, second: str) -> bool:
    return first.upper() == second.upper()


def _is_slip(first: str, second: str) -> bool:
    """Whether at most one letter is added, dropped or changed, or two are swapped."""
    if first == second or min(len(first), len(second)) < 2:
        return first == second
    at = next((i for i, (a, b) in enumerate(zip(first + "\0", second + "\0")) if a != b), 0)
    a, b = first[at:], second[at:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[:2][::-1] + b[2:]
