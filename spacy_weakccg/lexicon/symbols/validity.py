"""Features as CoNLL-U writes them, and which of them a part of speech takes."""

import re
from collections.abc import Collection, Mapping
from functools import cache, lru_cache

from .tables import rows

#: As UD's validator has it. A name may have a layer, as in `Number[psor]`.
FEATURE = re.compile(
    r"([A-Z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?)=([A-Z0-9][A-Za-z0-9]*(?:,[A-Z0-9][A-Za-z0-9]*)*)"
)


@lru_cache(maxsize=65536)
def valid(features: str, upos: str | None) -> str:
    """The well-formed features, in UD's order. Punctuation loses those of words.

    A treebank may have features and values of its own, so none is dropped for being unusual.
    """
    values: dict[str, set[str]] = {}
    for match in filter(None, map(FEATURE.fullmatch, map(str.strip, features.split("|")))):
        if upos != "PUNCT" or match[1] not in _takers():
            values.setdefault(match[1], set()).update(match[2].split(","))
    return written(values)


def written(values: Mapping[str, Collection[str]]) -> str:
    pairs = (f"{name}={','.join(sorted(v, key=str.lower))}" for name, v in values.items() if v)
    return "|".join(sorted(pairs, key=str.lower))


def takes(upos: str | None, name: str) -> bool:
    """Whether UD's guidelines give this part of speech the feature."""
    takers = _takers().get(name)
    return not upos or takers is None or upos in takers


@cache
def _takers() -> dict[str, frozenset[str]]:
    return {name: frozenset(tags.split()) for name, tags in rows("upos").items()}
