"""The word classes that dictionaries leave out because their spelling shows them."""

import unicodedata

#: Unicode calls these punctuation, but they stand for words.
_SIGNS = frozenset("%‰&#@§")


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
