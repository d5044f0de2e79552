"""From a tag set of the user's own to UPOS."""

from collections.abc import Mapping, Sequence

from ..errors import InputError, WeakCCGError
from ..formats.dictionary import WordList
from ..grammar.relations import UPOS


def tag_map_of(listed: WordList) -> dict[str, str]:
    """A dictionary whose words are tags."""
    entries = listed.counts(_check)
    for tag, targets in entries.items():
        if len(targets) > 1:
            raise InputError(
                listed.path, None, f"'{tag}' maps to {' and '.join(targets)}; choose one"
            )
    return {tag: next(iter(targets)) for tag, targets in entries.items()}


def complete_tag_map(tags: Sequence[str], given: Mapping[str, str]) -> dict[str, str]:
    """The UPOS tag of every tag; or nothing, if no map is given and they are not all UPOS."""
    for target in given.values():
        _check(target)
    missing = [tag for tag in tags if tag not in given and tag not in UPOS]
    if missing and given:
        raise WeakCCGError(f"The tag map lacks {' '.join(missing)}. Add a line for each.")
    return {} if missing else {tag: given.get(tag, tag) for tag in tags}


def _check(tag: str) -> None:
    if tag not in UPOS:
        raise WeakCCGError(f"'{tag}' is not a UPOS tag; use one of {' '.join(UPOS)}")
