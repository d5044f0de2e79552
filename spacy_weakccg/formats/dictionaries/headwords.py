"""What a printed dictionary adds to a form: homograph numbers, and notes on a variant."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from .entries import Notes
from .tag_cells import split_names

_NUMBERED = re.compile(r"(\D*[^\d\s₀-₉⁰¹²³⁴-⁹])(?:([₀-₉]{1,2}| \d\d?)|[\d⁰¹²³⁴-⁹]{1,2})")
# A note may hold brackets of its own. Those within a word, `z(h)an`, are no note.
_NOTE = re.compile(r"(?:^|(?<=[\s;,]))\((?:[^()]|\([^()]*\))*\)(?=[\s;,]|$)")
_DIGIT = re.compile(r"(?<! )[\d⁰¹²³⁴-⁹]")


def homographs(headwords: Collection[str], notes: Notes) -> dict[str, str]:
    """The word that each numbered headword stands for: `dem2`, `ci₁`, `bi 2`.

    Digits are also tones and letters. So those that are joined to a word count only if it has a
    namesake, and if most words have none.
    """
    words = set(headwords)
    matches = [match for word in words if (match := _NUMBERED.fullmatch(word))]
    namesakes = Counter(match[1] for match in matches)
    are_tones = 2 * sum(bool(_DIGIT.search(word)) for word in words) > len(words)
    has_subscripts = any(re.search(r"[₀-₉]\D", word) for word in words)  # as Sumerian has
    found = {
        m[0]: m[1]
        for m in matches
        if (not has_subscripts if m[2] else not are_tones and namesakes[m[1]] + (m[1] in words) > 1)
    }
    if found:
        notes.chose(f"homograph numbers dropped, as in {min(found)}")
    return found


def variants(values: Iterable[str], headwords: Collection[str]) -> list[str]:
    """The forms in fields such as `tilo; tiru (older speakers)`, which may cite a homograph."""
    forms = (form for value in values for form in split_names(_NOTE.sub("", value)))
    return [_unnumbered(form, headwords) for form in forms]


def _unnumbered(form: str, headwords: Collection[str]) -> str:
    if form in headwords or not (match := _NUMBERED.fullmatch(form)):
        return form
    return match[1] if match[1] in headwords or not any(map(_DIGIT.search, headwords)) else form
