"""An input file together with the options for reading it."""

import os
from dataclasses import dataclass

from ..errors import FilePath


@dataclass(frozen=True)
class Source:
    """It serves as a path. Each field after `path` is an option of the commands, by that name."""

    path: FilePath
    encoding: str | None = None
    #: Whether a text has a sentence a line, and spaces between tokens.
    tokenized: bool = False
    #: What the columns of a word list hold, as in "word,lemma,tag,_".
    columns: str | None = None
    #: The language or writing system to take from a word list.
    dict_lang: str | None = None
    #: What tiers of glossed text hold, each as `--tier` has it: "gloss=ge".
    tiers: tuple[str, ...] = ()

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    def __str__(self) -> str:
        return os.fspath(self.path)


Sources = tuple[Source, ...]


def named(sources: Sources) -> str:
    return " and ".join(map(str, sources))
