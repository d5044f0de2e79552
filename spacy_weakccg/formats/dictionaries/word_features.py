"""Features of words from outside the text: a morphological analyser, another dictionary."""

from collections.abc import Collection, Mapping

from ...core.progress import logger
from ...errors import FilePath
from ..analyser import analyse
from .word_list import WordList


def word_features(
    words: Collection[str],
    fst: FilePath | None,
    external_dict: WordList | None,
    encoding: str | None = None,
) -> dict[str, list[str]]:
    """The features of those of `words` that have any. An unknown word is tried in lower case."""
    features: dict[str, list[str]] = {}

    def add(kind: str, path: FilePath, entries: Mapping[str, Collection[str]]) -> None:
        known = {w: entry for w in words if (entry := entries.get(w) or entries.get(w.lower()))}
        for word, entry in known.items():
            features.setdefault(word, []).extend(f"{kind}={value}" for value in sorted(entry))
        if known:
            logger.info(f"{path} knows {len(known):,} of {len(words):,} words")
        else:
            logger.warning(
                f"{path} knows none of the words, so it has no effect. Check its language and "
                "spelling, and that it leads from words to their analyses or tags."
            )

    if fst:
        add("morph", fst, analyse({*words, *map(str.lower, words)}, fst, encoding))
    if external_dict:
        add("external", external_dict.path, external_dict.counts())
    return dict(sorted(features.items()))
