"""The files to learn from, and which reading option goes with which file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

from ..errors import WeakCCGError
from ..formats.source import Source, Sources

COMPONENTS = ("weak_tagger", "weak_supertagger", "weak_ccg_parser", "weak_morphologizer")
TAGGER, SUPERTAGGER, PARSER, MORPHOLOGIZER = COMPONENTS

#: The fields of `Source`: those for every file, those for raw text, and those for the lists of
#: parts of speech. The last may be repeated, and the nth value is for the nth list.
FILE_OPTIONS, TEXT_OPTIONS, LIST_OPTIONS = ("encoding",), ("tokenized",), ("columns", "dict_lang")
ENCODER_OPTIONS = ("encoder", "keep_encoder", "encoder_head")
#: Every option that names no file to learn from.
SETTINGS = (
    *(*FILE_OPTIONS, *TEXT_OPTIONS, *LIST_OPTIONS, *ENCODER_OPTIONS),
    *("tier", "starter", "word_order"),
)
#: Those of them that take no value.
SWITCHES = ("tokenized", "starter", "keep_encoder")


class Inputs:
    """A pipeline's files, from the options of `spacy weakccg train` and `second_dict`.

    An option that names files takes one path or several.
    """

    raw: Sources
    pos_dict: Sources
    ccg_dict: Sources
    tagged: Sources
    supertagged: Sources
    brackets: Sources
    trees: Sources
    tag_map: Sources
    feature_map: Sources
    fst: Sources
    external_dict: Sources
    #: The second layer of a factorial supertagger, in place of `pos_dict`. It trains no tagger.
    second_dict: Sources

    def __init__(self, **options: Any) -> None:
        if unknown := options.keys() - {*FILES, *SETTINGS, "split"}:
            raise TypeError(f"There is no input option '{min(unknown)}'.")
        #: Those that were given, as they were given.
        self.options = {name: value for name, value in options.items() if value}
        #: Whether the files add to the English starter set.
        self.starter = bool(options.get("starter"))
        #: The tokenizer's setting, and no component's.
        self.split: bool | None = options.get("split")
        self.encoding: str | None = options.get("encoding")
        for name in FILES:
            setattr(self, name, _sources(options, name, name == "pos_dict"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Inputs) and vars(self) | {"options": 0} == vars(other) | {
            "options": 0
        }

    @property
    def given(self) -> set[str]:
        """The options that name files."""
        return self.options.keys() & FILES

    def sources(self) -> Iterator[tuple[str, Source]]:
        """Each file, with the option that names it."""
        return ((name, source) for name in FILES for source in getattr(self, name))

    def check_options(self) -> None:
        if not self.pos_dict and self.options.keys() & LIST_OPTIONS:
            listed = " and ".join(map(flag, LIST_OPTIONS))
            raise WeakCCGError(f"{listed} describe --pos-dict. Pass that too.")


#: The options that name files.
FILES = tuple(Inputs.__annotations__)


@dataclass(frozen=True)
class Files:
    """One component's files: its block of `[initialize.components]`."""

    raw: Sources = ()
    dictionary: Sources = ()
    tagged: Sources = ()
    brackets: Sources = ()
    trees: Sources = ()
    second_dictionary: Sources = ()
    tag_map: Sources = ()
    fst: Sources = ()
    external_dict: Sources = ()
    feature_map: Sources = ()
    #: Whether they add to the English starter set.
    starter: bool = False
    #: Statements such as "SOV, postpositions".
    word_order: str = ""
    #: A pretrained encoder's name or folder, whether to predict with it, and its head's file.
    encoder: str = ""
    keep_encoder: bool = False
    encoder_head: str = ""

    @classmethod
    def of(cls, block: Mapping[str, Any], ccg: bool) -> Self:
        """With `ccg`, the lists of parts of speech are those of `second_dictionary`."""
        lists = "second_dictionary" if ccg else "dictionary"
        names = (field.name for field in fields(cls) if field.name not in SETTINGS)
        found = {name: _sources(block, name, name == lists) for name in names}
        order = ", ".join(as_list(block.get("word_order")))
        return cls(
            **found,
            starter=bool(block.get("starter")),
            word_order=order,
            encoder=str(block.get("encoder") or ""),
            keep_encoder=bool(block.get("keep_encoder")),
            encoder_head=str(block.get("encoder_head") or ""),
        )

    def sources(self) -> dict[str, Sources]:
        return {name: own for name, own in vars(self).items() if own and name not in SETTINGS}

    @property
    def teach_tags(self) -> bool:
        return bool(self.dictionary or self.tagged or self.trees or self.starter)

    @property
    def teach_anything(self) -> bool:
        return self.teach_tags or bool(self.raw or self.brackets)


def flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def as_list(value: Any) -> list[Any]:
    """The values of an option that may be repeated."""
    return list(value) if isinstance(value, list | tuple) else [value] if value else []


def _sources(options: Mapping[str, Any], name: str, are_lists: bool) -> Sources:
    paths = as_list(options.get(name))
    shared = FILE_OPTIONS + (TEXT_OPTIONS if name == "raw" else ())
    reading = [{key: options[key] for key in shared if options.get(key)} for _ in paths]
    for key in LIST_OPTIONS if are_lists and paths else ():
        if len(values := as_list(options.get(key))) > len(paths):
            raise WeakCCGError(
                f"{flag(key)} is given {len(values)} times, which is more than once for each word "
                "list. The first is for the first list, and so on."
            )
        for own, value in zip(reading, values):
            own[key] = value or None
    tiers = tuple(as_list(options.get("tier")))
    return tuple(Source(Path(path), tiers=tiers, **own) for path, own in zip(paths, reading))
