"""Unlisted forms that look like two words written as one."""

import unicodedata
from collections.abc import Collection, Mapping

from ..core.text import Text

_FUNCTION_WORDS = frozenset(["ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"])
_JOINERS = "'’ʼ="
#: How often a form must occur if a mark shows the seam, and if nothing does.
_LEAST_MARKED, _LEAST_PLAIN = 2, 5


def fused_forms(text: Text, entries: Mapping[str, Collection[str]]) -> dict[str, list[str]]:
    """Each with its likely words, the commonest first. `entries` are in UPOS, or have no tags."""
    found: dict[str, list[str]] = {}
    for number in (-text.counts).argsort(kind="stable").tolist():
        form, count = text.vocabulary[number].lower(), text.counts[number]
        if (
            count >= _LEAST_MARKED
            and form not in entries
            and text.vocabulary[number] not in entries
        ):
            words = _at_mark(form, entries) or (count >= _LEAST_PLAIN and _plain(form, entries))
            if words:
                found.setdefault(form, words)
    return found


def _at_mark(form: str, entries: Mapping[str, Collection[str]]) -> list[str]:
    """A listed word, and a clitic that keeps the mark: `i'r`, `l'eau`."""
    for at, mark in enumerate(form[1:-1], 1):
        if mark in _JOINERS and unicodedata.category(form[at + 1])[0] == "L":
            if form[:at] in entries and (len(form) - at <= 4 or form[at:] in entries):
                return [form[:at], form[at:]]
            if form[at + 1 :] in entries and (at <= 2 or form[: at + 1] in entries):
                return [form[: at + 1], form[at + 1 :]]
    return []


def _plain(form: str, entries: Mapping[str, Collection[str]]) -> list[str]:
    """Two function words of two letters or more, as in `della`."""
    pairs = ([form[:at], form[at:]] for at in range(2, len(form) - 1))
    return next((p for p in pairs if all(_FUNCTION_WORDS & {*entries.get(w, ())} for w in p)), [])
