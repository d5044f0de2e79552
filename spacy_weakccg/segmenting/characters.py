"""Kinds of character, by their Unicode properties, and the form in which spellings are matched."""

import regex

from ..core.text import LOOK_ALIKES, normalise

#: A letter of a script that is written without spaces.
UNSPACED = r"[[\p{lb=SA}\p{lb=ID}\p{lb=CJ}\p{Han}\p{Hiragana}\p{Katakana}]&&[\p{L}\p{Nl}]]"
#: What belongs to the character before it: marks, joiners, soft hyphens, marks of direction.
ATTACHED = r"[[\p{M}\p{Cf}\p{Emoji_Modifier}]--\u200b]"
#: A character of a word in any other script. Tone letters and superscript digits are among them.
LETTER = rf"[[\p{{L}}\p{{N}}\p{{Pc}}[\p{{Sk}}&&\p{{lb=AL}}--[\x00-\xff]]]--{UNSPACED}]"
ZERO_WIDTH_SPACE = "\u200b"
#: Marks that are letters in some orthographies. Each stands for its look-alikes too.
DOUBTFUL = "'-:="

_FOLDED = {ord(mark): kind[0] for kind in LOOK_ALIKES for mark in kind} | {ord("ı"): "i"}


def pattern(source: str) -> regex.Pattern[str]:
    """With operations on sets of characters."""
    return regex.compile(source, regex.VERSION1)


def fold(word: str) -> str:
    """One form for all that differ only in case, in composition, or by look-alike marks."""
    if word.isascii():
        return word.lower()
    return normalise(word).replace("İ", "i").casefold().translate(_FOLDED)


def any_like(marks: str) -> str:
    """A pattern for one of these marks or of their look-alikes."""
    alike = marks + "".join(kind for kind in LOOK_ALIKES if kind[0] in marks)
    return f"[{''.join(map(regex.escape, alike))}]" if alike else "(?!)"


def is_unspaced(text: str) -> bool:
    """Whether any of it is in a script that is written without spaces."""
    return bool(regex.search(UNSPACED, text, regex.VERSION1))


def has_letter(word: str) -> bool:
    return any(map(str.isalpha, word))
