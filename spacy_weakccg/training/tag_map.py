"""From a tag set of the user's own to UPOS."""

from collections.abc import Mapping, Sequence

from ..errors import InputError, WeakCCGError
from ..formats.dictionaries.word_list import WordList
from ..grammar.relations import UPOS
from ..lexicon.tag_names import upos_map

#: The share of the tags that must be understood. Nouns and verbs are most of any dictionary.
_SHARE, _SHARE_WITH_NOUNS_AND_VERBS = 0.5, 0.2


def tag_map_of(listed: WordList) -> dict[str, str]:
    """A dictionary whose words are tags."""
    entries = listed.counts(_check)
    for tag, targets in entries.items():
        if len(targets) > 1:
            raise InputError(
                listed.path, None, f"'{tag}' maps to {' and '.join(targets)}; choose one"
            )
    return {tag: next(iter(targets)) for tag, targets in entries.items()}


def known_upos(tags: Sequence[str], given: Mapping[str, str]) -> dict[str, str]:
    """The UPOS tag of each tag that the user's map has, or else that has a usual name."""
    for target in given.values():
        _check(target)
    known = upos_map(tags) | dict(given)
    return {tag: known[tag] for tag in tags if tag in known}


def complete_tag_map(tags: Sequence[str], given: Mapping[str, str]) -> dict[str, str]:
    """The UPOS tag of every tag, X if unknown; or nothing, if too few are known to parse with."""
    known = known_upos(tags, given)
    # Marks are understood in any tag set, and so say nothing about this one.
    classes = [known.get(tag) for tag in tags if known.get(tag) not in ("PUNCT", "SYM")]
    needed = _SHARE_WITH_NOUNS_AND_VERBS if {"NOUN", "VERB"} <= set(classes) else _SHARE
    is_useful = sum(map(bool, classes)) >= needed * len(classes)
    if is_useful or any(tag in given for tag in tags):
        return {tag: known.get(tag, "X") for tag in tags}
    return {}


def _check(tag: str) -> None:
    if tag not in UPOS:
        raise WeakCCGError(f"'{tag}' is not a UPOS tag; use one of {' '.join(UPOS)}")
