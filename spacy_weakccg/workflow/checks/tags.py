"""Mistyped parts of speech, and those whose names are unknown."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...grammar.relations import UPOS
from ...training.tag_set import TagSet, listing
from .findings import Finding, Level, Use

#: A tag may be a slip for one that is used this many times as often.
_RARER = 10
#: Shorter tags differ by one letter on purpose, as NN and NNS do.
_SHORTEST = 4
#: The most places that are shown of one slip.
_PLACES = 10


def check_tags(uses: Sequence[Use], tag_set: TagSet, parses: bool) -> Iterator[Finding]:
    """`parses` says whether there will be a parser even if the tags give no UPOS."""
    counts = Counter(use.tag for use in uses)
    is_upos = 2 * sum(n for tag, n in counts.items() if tag in UPOS) > len(uses)
    meant = {}
    for tag in counts.keys() - UPOS:
        common = [other for other, n in counts.most_common() if n >= _RARER * counts[tag]]
        common = [other for other in common if len(other) >= _SHORTEST or _same(tag, other)]
        candidates = [*common, *(UPOS if is_upos else ())]
        if tag in tag_set.known:  # a name in its own right, unless only its case differs
            candidates = [other for other in candidates if _same(tag, other)]
        meant[tag] = nearest(tag, candidates)
    shown = Counter[str]()
    for place, word, tag in uses:
        if meant.get(tag) and shown[tag] < _PLACES:
            shown[tag] += 1
            yield Finding(Level.WARNING, f"{place}: '{word}' has '{tag}'; is that {meant[tag]}?")
    if not (unknown := sorted(tag_set.unknown, key=lambda tag: -counts[tag])):
        return
    first = {use.tag: use.place for use in reversed(uses)}
    places = [f"{first[tag]}: {tag}" for tag in unknown[:_PLACES] if tag in first]
    loss = "there is no token.pos_" if parses else "there is no token.pos_ and no parser"
    yield Finding(
        Level.WARNING,
        f"unknown tags: {listing(unknown, _PLACES)}. Correct or map them (--write-tag-map, then "
        f"--tag-map), or {'their token.pos_ is X' if tag_set.gives_upos else loss}",
        places,
    )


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
