"""Features of words from outside the text: a morphological analyser, another dictionary."""

from collections.abc import Collection

from .dictionary import read_dictionary
from .text import FilePath


def word_features(
    words: Collection[str],
    fst: FilePath | None,
    external_dict: FilePath | None,
    encoding: str | None = None,
) -> dict[str, list[str]]:
    """The features of those of `words` that have any."""
    entries = read_dictionary(external_dict, encoding=encoding) if external_dict else {}
    found = {word: entries.get(word) or entries.get(word.lower()) for word in words}
    return {
        word: [f"external={tag}" for tag in sorted(tags)] for word, tags in found.items() if tags
    }
