"""Hunspell dictionaries with morphological fields, which hunspell(5) calls optional data fields."""

import re
import sys
from pathlib import Path

from ...errors import FilePath, InputError
from ...lexicon.tag_names import upos_of
from ..text import Loaded, first_bytes
from .analyses import Part, described

_COUNT = re.compile(rb"(?:\xef\xbb\xbf)?\s*\d+\s")
_PART_OF_SPEECH = re.compile(rb"[ \t]po:\S")
_FIELD = re.compile(r"(?<!\S)([a-z]{2}):(\S+)")
_INFLECTIONS = ("is", "ts", "ip", "tp")
#: The French dictionaries put this before the class of every function word.
_GRAMMATICAL = "mg"


def files_of(path: FilePath) -> list[bytes]:
    """The `.dic` and the `.aff`, given either. Nothing if they tell no parts of speech."""
    if not (given := Path(path)).name:
        return []
    words, affixes = given.with_suffix(".dic"), given.with_suffix(".aff")
    if given not in (words, affixes) or not _COUNT.match(first_bytes(words)):
        return []
    files = [Loaded.of(file).content for file in (words, affixes) if file.is_file()]
    if not any(map(_PART_OF_SPEECH.search, files)):
        return []
    if not affixes.is_file():
        cause = f"a Hunspell dictionary needs its affix file; put {affixes.name} beside it"
        raise InputError(path, None, cause)
    return files


def hunspell_analyses(analysis: str) -> list[Part]:
    """One for each part of speech in a line of `hunspell -m`. A compound has its last part's."""
    before, stem, tags, symbols = "", "", list[str](), list[tuple[str, str]]()
    written, is_derived = "", False
    for name, value in _FIELD.findall(analysis):
        if name == "pa":
            before, written, stem, tags, symbols = before + written, value, "", [], []
        elif name == "st":
            stem = value
        elif name == "po" and value != _GRAMMATICAL:
            # After a derivational suffix, it is the new word's. Otherwise it adds to the first.
            tags, is_derived = [value] if is_derived else [*tags, value], False
        if name in ("ds", "is"):  # a terminal suffix holds only until another follows
            symbols = [pair for pair in symbols if pair[0] != "ts"]
            is_derived |= name == "ds"
        if name in _INFLECTIONS:
            symbols.append((name, value))
    if not tags:
        return []
    # The stem of a derived word is another word's lemma.
    is_stem = stem and not re.search(r"(?<!\S)d[sp]:", analysis)
    prefix = "".join(re.findall(r"(?<!\S)sp:(\S+)", analysis))
    lemma = sys.intern(before + prefix + stem) if is_stem else ""
    classes = [tags[0], *(tag for tag in tags[1:] if upos_of(tag) not in (None, upos_of(tags[0])))]
    details = [tag for tag in tags if tag not in classes] + [value for _, value in symbols]
    return [Part(lemma, *described(" ".join([tag, *details]), " ", "")) for tag in classes]
