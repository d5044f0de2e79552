"""The word classes that dictionaries leave out because their spelling shows them."""

import unicodedata

#: Unicode calls these punctuation, but they stand for words.
_SIGNS = frozenset("%‰&#@§")
#: The quotation marks that Unicode does not file as such.
_QUOTES = frozenset("\"'„‚「」『』")
_MARKS = {"Pi": "quote", "Pf": "quote", "Ps": "opening", "Pe": "closing", "Pd": "dash"}


def tag_by_shape(word: str) -> str | None:
    """PUNCT, SYM or NUM for a word without letters; otherwise None."""
    kinds = {unicodedata.category(character)[0] for character in word}
    if not kinds or "L" in kinds:
        return None
    if "N" in kinds:
        return "NUM"
    if set(word) <= set("`´") or (kinds == {"P"} and _SIGNS.isdisjoint(word)):
        return "PUNCT"
    return "SYM" if kinds & set("PS") else None


def kind_of_mark(word: str) -> str | None:
    """For a word without letters or digits, a kind that tag sets often tell from other marks.

    Saved models depend on these names.
    """
    if any(character.isalnum() for character in word):
        return None
    kinds = {"Pi" if c in _QUOTES else unicodedata.category(c) for c in word}
    return next((name for kind, name in _MARKS.items() if kind in kinds), None)
