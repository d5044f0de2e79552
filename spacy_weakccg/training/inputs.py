"""The names of the files to learn from."""

from dataclasses import dataclass, fields
from pathlib import Path

from ..errors import FilePath

TAGGER, SUPERTAGGER, PARSER = COMPONENTS = ("weak_tagger", "weak_supertagger", "weak_ccg_parser")


@dataclass(frozen=True)
class Inputs:
    """A pipeline's files: the options of `spacy weakccg train`, and `second_dict`."""

    raw: Path | None = None
    tokenized: bool = False
    pos_dict: Path | None = None
    ccg_dict: Path | None = None
    tagged: Path | None = None
    supertagged: Path | None = None
    brackets: Path | None = None
    trees: Path | None = None
    tag_map: Path | None = None
    fst: Path | None = None
    external_dict: Path | None = None
    encoding: str | None = None
    #: The second layer of a factorial supertagger, in place of `pos_dict`. It trains no tagger.
    second_dict: Path | None = None
    #: Whether these files add to the English starter set.
    starter: bool = False
    #: What the columns of `pos_dict` hold, as in "word,lemma,tag,_".
    columns: str | None = None
    #: The language or writing system to take from `pos_dict`.
    dict_lang: str | None = None

    def paths(self) -> dict[str, Path]:
        """The files that are named, by field."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, Path)}


@dataclass(frozen=True)
class Files:
    """One component's files: its block of `[initialize.components]`."""

    raw: FilePath | None = None
    dictionary: FilePath | None = None
    tagged: FilePath | None = None
    brackets: FilePath | None = None
    trees: FilePath | None = None
    second_dictionary: FilePath | None = None
    tag_map: FilePath | None = None
    fst: FilePath | None = None
    external_dict: FilePath | None = None
    tokenized: bool = False
    encoding: str | None = None
    #: Whether they add to the English starter set.
    starter: bool = False
    #: These two are for the list of parts of speech: `dictionary`, or `second_dictionary` where
    #: the first holds categories.
    columns: str | None = None
    dict_lang: str | None = None

    @property
    def teach_tags(self) -> bool:
        return bool(self.dictionary or self.tagged or self.trees or self.starter)

    @property
    def teach_anything(self) -> bool:
        return self.teach_tags or bool(self.raw or self.brackets)
