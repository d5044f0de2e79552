"""Stress marks, macrons and vowel points, which dictionaries write and most texts do not."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping

from .entries import Entry

_POINTS = "[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u0652\u0670]"
_KINDS = {
    "stress marks": "[\u0300-\u0303\u030f\u0311]",
    "length marks": "[\u0304\u0306]",
    "vowel points": _POINTS,
}
_ACCENTS = "\u0300-\u0304\u0306\u030f\u0311"
#: A vowel with its marks, or a point. On a consonant, as in ć and ѓ, a mark makes another letter.
_MARKED = re.compile(f"(?i)[aeiouyræœаеиоуыэюяієѣрαεηιουω][\u0300-\u036f]+|{_POINTS}")
_OPTIONAL = re.compile(f"[{_ACCENTS}]|{_POINTS}")
_LETTERS = tuple(unicodedata.normalize("NFD", letter) for letter in "йЙўЎ")
#: A list that marks a smaller share of its words is only spelling them, as with `café`.
_LEAST_SHARE = 0.05
#: A mark is unwritten if the text leaves it out of so many words for each that has it.
_ODDS = 4


def bare(word: str, marks: Collection[str] | None = None) -> str:
    """The word without these marks, or without any that a text might leave out."""

    def stripped(match: re.Match[str]) -> str:
        kept = 2 if match[0].startswith(_LETTERS) else 0
        rest = (c for c in match[0][kept:] if not _is_among(c, marks))
        return match[0][:kept] + "".join(rest)

    if word.isascii():
        return word
    parts = unicodedata.normalize("NFD", word)
    plain = _MARKED.sub(stripped, parts)
    return word if plain == parts or not plain else unicodedata.normalize("NFC", plain)


def marked_spellings(listed: Collection[str]) -> dict[str, set[str]]:
    """The marks of each bare spelling, unless the list has too few for a habit."""
    spellings: dict[str, set[str]] = {}
    marked = 0
    for word in listed:
        if (plain := bare(word)) != word:
            spellings.setdefault(plain.lower(), set()).update(_marks(word))
            marked += 1
    return spellings if marked >= _LEAST_SHARE * len(listed) else {}


def unwritten_marks(
    spellings: Mapping[str, set[str]], listed: Collection[str], text: Iterable[str]
) -> frozenset[str]:
    """The marks of the listed words that the text's words do without."""
    written, omitted = Counter[str](), Counter[str]()
    known = {word.lower() for word in listed}
    for word in {word.lower() for word in text}:
        if expected := spellings.get(bare(word)):
            written.update(own := _marks(word))
            if word not in known:
                omitted.update(expected - own)
    unwritten = {mark for mark, count in omitted.items() if count > _ODDS * written[mark]}
    if not unwritten or written.total() > omitted.total():
        return frozenset()
    # A text that leaves out the common points leaves out the rare ones too.
    kinds = [re.compile(_KINDS[kind]) for kind in kinds_of(unwritten)]
    unmet = (mark for mark in set[str]().union(*spellings.values()) if not written[mark])
    return frozenset({*unwritten, *(m for m in unmet if any(kind.match(m) for kind in kinds))})


def unmarked(
    entries: Iterable[Entry], marks: Collection[str], text: Collection[str]
) -> Iterator[Entry]:
    """Without the marks. A word that the text does write with them is kept in both spellings."""
    seen = set()
    for entry in entries:
        lemma = entry.lemma and bare(entry.lemma, marks)
        for word in dict.fromkeys([bare(entry.word, marks), *[entry.word] * (entry.word in text)]):
            key = word, entry.tag, lemma, *entry.layers.items()
            if entry.frequency is not None or key not in seen:  # counts add up
                seen.add(key)
                yield entry._replace(word=word, lemma=lemma)


def kinds_of(marks: Collection[str]) -> list[str]:
    return [kind for kind, pattern in _KINDS.items() if re.search(pattern, "".join(marks))]


def _marks(word: str) -> set[str]:
    every, kept = (Counter(unicodedata.normalize("NFD", form)) for form in (word, bare(word)))
    return set(every - kept)


def _is_among(character: str, marks: Collection[str] | None) -> bool:
    return bool(_OPTIONAL.match(character)) if marks is None else character in marks
