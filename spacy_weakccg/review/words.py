"""The Words tab: the sheet that `suggest` writes, filled in on the page."""

import codecs
import re
import threading
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from spacy.language import Language

from ..core.text import Text, normalise
from ..errors import InputError, WeakCCGError
from ..formats.dictionaries.headings import parse_columns
from ..formats.dictionaries.rows import NUMERIC
from ..formats.dictionaries.suggestions import headings
from ..formats.dictionaries.tag_cells import JOIN, tags_in
from ..formats.dictionaries.word_list import WordList, merged
from ..formats.dictionaries.worksheet import Worksheet, is_table
from ..formats.dictionary import read_source
from ..formats.output import open_output
from ..formats.sheet import write_sheet
from ..formats.source import Source, Sources, named
from ..formats.text import Loaded, is_unicode, quote, suffix_of
from ..grammar.relations import UPOS
from ..lexicon.suggestions import Beliefs, Suggestion
from ..lexicon.tag_names import upos_of
from ..pipeline.sequence import SequenceComponent
from ..training.inputs import TAGGER, Inputs
from ..workflow.config import blank_pipeline
from ..workflow.suggest import (
    Listed,
    beliefs_of,
    described,
    find_tagger,
    given_tag_map,
    read_lists,
    read_text,
    split_text,
    suggest_words,
)
from .conflict import Conflict
from .setup import tag_lists

#: How many words are suggested beyond the sheet's unfilled rows, and their examples.
SUGGESTED, EXAMPLES = 100, 3
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ufeff]")


@dataclass(frozen=True)
class WordFile:
    """The last word list at one moment. It overrides the others, so corrections go there."""

    source: Source | None
    tags: dict[str, list[str]]
    #: None if there is nothing in the file yet, or it is not a table.
    sheet: Worksheet | None = None
    #: Why it cannot be written, and what to do.
    obstacle: str | None = None
    #: The tags of the lists before it.
    earlier: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def read(cls, inputs: Inputs) -> Self:
        if not inputs.pos_dict:
            return cls(None, {}, None, "There is no word list. Name one with --pos-dict.")
        *others, source = tag_lists(inputs)
        earlier = _tags(merged(read_lists(others, inputs.raw)))
        data = _content(path := Path(source))
        kind = "gzipped" if data.startswith(b"\x1f\x8b") or path.suffix.lower() == ".gz" else None
        tags, sheet = {}, None
        if data.removeprefix(codecs.BOM_UTF8).strip():
            loaded = Loaded.of(path)
            [listed] = read_lists([replace(source, path=loaded)], inputs.raw)
            tags, layout = _tags(listed), listed.layout.split(" (")[0]
            if is_table(listed.layout):
                sheet = _worksheet(replace(source, path=loaded))
                if part := sheet.fragile_part:
                    kind = f"a workbook that would lose {part}"
            else:
                kind = layout
        elif suffix_of(path) in (".json", ".jsonl"):
            kind = "JSON"
        if not kind:
            return cls(source, earlier | tags, sheet, None, earlier)
        obstacle = (
            f"The page cannot write to {path}, which is {kind}. Copy its entries to a sheet with "
            "`spacy weakccg suggest --raw TEXT --pos-dict DICTIONARY --merge --output words.tsv`, "
            "and use that as your word list."
        )
        return cls(source, earlier | tags, sheet, obstacle, earlier)

    @property
    def unfilled(self) -> list[str]:
        words = (word for word, _ in self.sheet.listing()) if self.sheet else ()
        return [word for word in dict.fromkeys(words) if word not in self.tags]

    def save(self, word: str, tags: Sequence[str]) -> None:
        """Nothing is written unless it reads back with this change and no other."""
        assert self.source
        new = Loaded(path := Path(self.source))
        new.content = (self.sheet or _started(self.source)).with_tags(word, tags)
        found = self.earlier | _tags(read_source(replace(self.source, path=new)))
        if not tags and word in self.earlier:
            raise WeakCCGError(
                f"An earlier word list has {quote(word)}. Give it other tags instead."
            )
        others = {other: its for other, its in self.tags.items() if other != word}
        if sorted(found.pop(word, [])) != sorted(tags) or found != others:
            raise WeakCCGError(
                f"{path} would not read back as it should with {quote(word)} so tagged. Give it a "
                "header with 'word' and 'tag', or make this change in the file itself."
            )
        with open_output(path) as file:
            file.write(new.content)


def _worksheet(source: Source) -> Worksheet:
    return Worksheet.read(source.path, source.encoding, source.columns, source.dict_lang)


def _started(source: Source) -> Worksheet:
    """With the header that `suggest` adds rows under, unless the columns are named."""
    header = headings(EXAMPLES) + ["language"] * bool(source.dict_lang)
    if source.columns:
        header = [role or "note" for role in parse_columns(source.columns, source.path)]
    Path(source).parent.mkdir(parents=True, exist_ok=True)
    write_sheet(source.path, header, [])
    return _worksheet(source)


class WordSheet:
    """The file is the only store: it is read again whenever it may have changed."""

    def __init__(self, inputs: Inputs, lang: str | None) -> None:
        self.inputs, self.lang = inputs, lang
        # Two locks, so that a save does not wait for a text to be tagged.
        self._saving, self._viewing = threading.Lock(), threading.Lock()
        #: The words that were set here, which stay in view so that a slip can be mended.
        self._touched: dict[str, None] = {}
        #: The tags that `set` has removed. One may have been the last of its kind.
        self._removed: frozenset[str] = frozenset()
        self._view: tuple[object, dict[str, Any]] | None = None
        self._text: tuple[object, Text, Beliefs | None] | None = None

    def view(self, nlp: Language | None) -> dict[str, Any]:
        """The unfilled rows, the words to list next, and then those that were set here."""
        with self._viewing:
            sources = self.inputs.raw + self.inputs.pos_dict + self.inputs.tag_map
            key = (nlp, _states(sources), *self._touched)
            if not self._view or self._view[0] != key:
                self._view = key, self._fresh_view(nlp)
            return self._view[1]

    def set(self, word: str, tags: list[str], before: list[str]) -> list[str]:
        """Save a word's tags, unless the file no longer has `before` for it. Return them."""
        word, tags = _clean(word), list(dict.fromkeys(map(_clean, tags)))
        with self._saving:
            file = WordFile.read(self.inputs)
            if file.obstacle:
                raise WeakCCGError(file.obstacle)
            now = file.tags.get(word, [])
            if sorted(now) != sorted({*map(_clean, before)}):
                has = f"the tags {', '.join(now)}" if now else "no tags"
                raise Conflict(f"{quote(word)} was changed elsewhere, and now has {has}.")
            self._check(tags, file)
            if sorted(tags) != sorted(now):
                file.save(word, tags)
            self._touched = self._touched | {word: None}
            self._removed |= {*now} - {*tags}
            return tags

    def _offered(self, file: WordFile) -> list[str]:
        own = {tag for tags in file.tags.values() for tag in tags}
        own = {*own, *self._removed, *given_tag_map(self.inputs, None)}
        names = sorted(tag for tag in own if JOIN not in tag)
        # A stray name does not make a list of UPOS tags a tag set of its own.
        others = [tag for tag in names if tag not in UPOS]
        return [*UPOS, *others] if 2 * len(others) <= len(names) - len(others) else names

    def _check(self, tags: Sequence[str], file: WordFile) -> None:
        offered = self._offered(file)
        for tag in (tag for tag in tags if tag not in offered):
            if (begun := [own for own in offered if own.lower().startswith(tag.lower())])[1:]:
                raise WeakCCGError(f"{quote(tag)} starts {', '.join(begun)}. Type more of it.")
            is_whole = tags_in(tag) == (tag,) and not NUMERIC.fullmatch(tag)
            # A list with names of its own may yet lack a class, whose usual name will do.
            is_usual = not {*UPOS} <= {*offered} and upos_of(tag)
            if not (is_whole and (is_usual or JOIN in tag)):
                raise WeakCCGError(
                    f"{quote(tag)} is not one of the list's tags. Choose one of them, or write "
                    f"the first word with a new tag into {file.source} yourself."
                )
        if tags[1:] and any(JOIN in tag for tag in tags):
            raise WeakCCGError("A token that is split into words has no tags of its own.")

    def _fresh_view(self, nlp: Language | None) -> dict[str, Any]:
        view: dict[str, Any] = {"file": named(tag_lists(self.inputs)[-1:]), "tags": list(UPOS)}
        view |= {"coverage": 0.0, "writable": False, "note": None, "rows": []}
        # A fault in a file is a note, as the user can mend it while the page is open.
        try:
            file = WordFile.read(self.inputs)
            view |= {"tags": self._offered(file), "note": file.obstacle}
            view["writable"] = not file.obstacle
            touched = list(self._touched)
            first = [word for word in file.unfilled if word not in touched]
            view["rows"] = [_row(word, None, 0, file) for word in first + touched]
            if self.inputs.raw:
                view["coverage"], view["rows"] = self._rows(nlp, file, first, touched)
        except WeakCCGError as error:
            view["note"] = view["note"] or str(error)
        return view

    def _rows(
        self, nlp: Language | None, file: WordFile, first: list[str], last: list[str]
    ) -> tuple[float, list[dict[str, Any]]]:
        """The coverage, and the suggested words between the `first` and the `last`."""
        tagger = _tagger(nlp)
        entries = {w: tags for w, tags in file.tags.items() if JOIN not in tags[0]}
        splits = {w: tags[0].split(JOIN) for w, tags in file.tags.items() if w not in entries}
        listed = Listed.of([entries], given_tag_map(self.inputs, tagger), is_ccg=False)
        text, beliefs = self._tagged(nlp, listed, splits)
        gaps, asked = listed.gaps(text), [*first, *last, *splits]
        suggested = suggest_words(
            text,
            gaps,
            listed.upos,
            asked,
            beliefs,
            most=SUGGESTED,
            examples=EXAMPLES,
            by_frequency=False,
        )
        index = {word.lower(): i for i, word in enumerate(text.vocabulary)}
        index |= {word: i for i, word in enumerate(text.vocabulary)}
        words = [*first, *(found.word for found in suggested), *last]
        places = {w: index.get(normalise(w), index.get(normalise(w).lower())) for w in words}
        met = {word: i for word, i in places.items() if i is not None}
        found = dict(zip(met, described(text, met.values(), gaps, listed.upos, beliefs, EXAMPLES)))
        counts = {word: int(gaps.counts[i]) for word, i in met.items()}
        return gaps.coverage, [_row(w, found.get(w), counts.get(w, 0), file) for w in places]

    def _tagged(
        self, nlp: Language | None, listed: Listed, splits: Mapping[str, Sequence[str]]
    ) -> tuple[Text, Beliefs | None]:
        """The costly part. A model splits and tags as it did, whatever has been listed since."""
        raw = self.inputs.raw
        key = (nlp or _states(self.inputs.pos_dict), _states(raw))
        if not self._text or self._text[0] != key:
            if nlp:  # its tokenizer is not taught, as the rest of the page is using it
                text = split_text(raw, nlp, listed.words)
            else:
                text = read_text(raw, blank_pipeline([TAGGER], self.lang), listed.words, splits)
            tagger = _tagger(nlp)
            self._text = key, text, beliefs_of(tagger, text) if tagger else None
        return self._text[1:]


def _row(word: str, found: Suggestion | None, count: int, file: WordFile) -> dict[str, Any]:
    return {
        "word": word,
        "count": count,
        "guess": list(found.guess) if found else [],
        "confidence": found.confidence if found else None,
        "examples": found.examples if found else [],
        "tags": file.tags.get(word, []),
    }


def _tags(listed: WordList) -> dict[str, list[str]]:
    """A multiword token's words stand in the place of its tags, as they do in the file."""
    tags: dict[str, dict[str, None]] = {}
    for entry in (*listed.fused, *listed.entries):
        tags.setdefault(entry.word, {})[entry.tag] = None
    return {word: list(its) for word, its in tags.items()}


def _states(sources: Sources) -> list[object]:
    return [_state(Path(source)) for source in sources]


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.exists() else b""
    except OSError as error:
        raise InputError(path, None, f"cannot read the file ({error.strerror})") from error


def _tagger(nlp: Language | None) -> SequenceComponent | None:
    try:
        return find_tagger(nlp, ccg=False) if nlp else None
    except WeakCCGError:
        return None


def _state(path: Path | None) -> tuple[int, int, int] | None:
    stat = path.stat() if path and path.exists() else None
    return (stat.st_ino, stat.st_mtime_ns, stat.st_size) if stat else None


def _clean(value: str) -> str:
    """As the reader would give it."""
    if not value.strip() or _CONTROL.search(value) or not is_unicode(value):
        raise WeakCCGError(f"{value!a} cannot be a word or a tag. Write it as one line of text.")
    return unicodedata.normalize("NFC", value.strip())
