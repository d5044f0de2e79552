"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Model = Annotated[Path, Argument(help="A trained pipeline.")]
Lang = Annotated[str | None, Option(help="A spaCy language code, or xx for any other.")]
Raw = Annotated[Path | None, Option(help="The text to learn from.")]
Tokenized = Annotated[
    bool, Option("--tokenized", help="The text has a sentence a line, and spaces between tokens.")
]
PosDict = Annotated[Path | None, Option(help="Words with their parts of speech.")]
Columns = Annotated[
    str | None, Option(help="What the columns of --pos-dict hold, as in word,lemma,tag,_")
]
DictLang = Annotated[
    str | None, Option(help="The language or writing system to take from --pos-dict.")
]
CcgDict = Annotated[Path | None, Option(help="Words with their CCG categories.")]
Tagged = Annotated[Path | None, Option(help="Sentences as word|TAG, whole or in part.")]
Supertagged = Annotated[
    Path | None, Option(help="Sentences as word|category or word|POS|category.")
]
Brackets = Annotated[
    Path | None, Option(help="Sentences with some phrases in brackets: ( the man ) ate.")
]
Trees = Annotated[
    Path | None, Option(help="CoNLL-U trees, with _ for an unknown head, or CCG derivations.")
]
TagMap = Annotated[Path | None, Option(help="The UPOS tag of each of your own tags.")]
Fst = Annotated[
    Path | None, Option(help="A foma or HFST analyser, or a table of words and analyses.")
]
ExternalDict = Annotated[Path | None, Option(help="A dictionary with any other tags.")]
Encoding = Annotated[str | None, Option(help="The files' encoding, if not Unicode.")]
Starter = Annotated[
    bool, Option("--starter", help="Learn from the English starter set as well as these files.")
]
Config = Annotated[Path | None, Option(help="A spaCy config with the settings to change.")]
