"""Each input file, opened once and parsed once, however many components and checks want it."""

import os
import sys
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from spacy.vocab import Vocab

from ..annotation.sentence import Sentence
from ..core.progress import logger, progress
from ..core.wording import counted
from ..documents.docbin import read_docs
from ..documents.sentences import sentences_in
from ..errors import FilePath, InputError
from ..formats.corpora.status import describe_statuses, reviewed
from ..formats.corpus import (
    DOCBIN,
    FIELD_FORMATS,
    describe,
    detect_format,
    read_passages,
    read_sentences,
)
from ..formats.dictionaries.word_features import word_features
from ..formats.dictionary import WordList, read_word_list
from ..formats.text import Loaded

Value = TypeVar("Value")

#: A dictionary of more bytes is streamed: a Wiktionary extract is mostly text that is not needed.
_TOO_BIG_TO_HOLD = 4_000_000


class Reading(NamedTuple):
    """What a file was taken for."""

    path: str
    description: str


class Reader:
    """Its results are shared, so callers must not change them."""

    def __init__(self) -> None:
        self._done: dict[Hashable, Any] = {}
        #: In the order in which they were made.
        self.readings: list[Reading] = []

    def word_list(
        self,
        path: FilePath,
        encoding: str | None,
        columns: str | None = None,
        language: str | None = None,
    ) -> WordList:
        def read(file: FilePath) -> WordList:
            listed = read_word_list(file, encoding, columns, language)
            words, tags = ({entry[i] for entry in listed.entries} for i in (1, 2))
            size = f"{counted(len(words), 'word')} with {counted(len(tags), 'tag')}"
            self._note(path, f"{listed.layout}, {size}")
            return listed

        purpose = ("words", encoding, columns, language)
        if os.path.isfile(path) and os.path.getsize(path) > _TOO_BIG_TO_HOLD:
            if (key := (_identity(path), purpose)) not in self._done:
                self._done[key] = read(path)
            return self._done[key]
        return self._once(path, purpose, read)

    def text(self, path: FilePath, tokenized: bool, encoding: str | None) -> list[Sentence | str]:
        """Sentences, and strings of prose. Of their annotation only the tags are kept."""

        def read(file: Loaded) -> list[Sentence | str]:
            format = detect_format(file, encoding, tokenized=tokenized)
            passages: list[Sentence | str]
            if format is None or format in ("jsonl", *FIELD_FORMATS):
                notes: list[str] = []
                found = read_passages(file, tokenized=tokenized, encoding=encoding, notes=notes)
                found = progress(found, f"Reading {path}")
                passages = [str(p) if isinstance(p, str) else _bare(p) for p in found]
                if format in FIELD_FORMATS:  # only their text is used
                    passages = [
                        p if isinstance(p, str) else replace(p, tags=None) for p in passages
                    ]
                    notes = [note for note in notes if not note.startswith(("tags", "no tags"))]
                name = describe(format or ("tokens" if tokenized else "prose"), notes)
                prose = "passage" if format in FIELD_FORMATS else "paragraph"
                unit = prose if any(isinstance(p, str) for p in passages) else "sentence"
                self._note(path, f"{name}, {counted(len(passages), unit)}")
            else:
                passages = [_bare(s) for s in self.sentences(path, format, encoding)]
            if not any(p.strip() if isinstance(p, str) else p.words for p in passages):
                raise InputError(path, None, "the file has no text")
            return passages

        return self._once(path, ("text", tokenized, encoding), read)

    def tagged(self, path: FilePath, ccg: bool, encoding: str | None) -> list[Sentence]:
        """Sentences with tags or, for `ccg`, with supertags, which may be `word|category`."""
        # Few tags can pass for plain text.
        format = self._format(path, encoding, has_tags=True) or "tagged"
        sentences = reviewed(self.sentences(path, format, encoding))
        if ccg and format in ("tagged", "vertical") and not any(s.supertags for s in sentences):
            sentences = [replace(s, tags=None, supertags=s.tags) for s in sentences]
        if not any(sentence.supertags if ccg else sentence.tags for sentence in sentences):
            wanted = "category" if ccg else "tag"
            advice = f"write word|{wanted}"
            if format in FIELD_FORMATS:
                advice = f"this is {describe(format)}, whose text can be passed as --raw"
            raise InputError(path, None, f"no word has a {wanted}; {advice}")
        return sentences

    def trees(self, path: FilePath, encoding: str | None) -> list[Sentence]:
        """Dependency trees, whole or partial, or derivations."""
        sentences = self.sentences(path, self._format(path, encoding) or "conllu", encoding)
        if several := [s for s in sentences if _roots(s) > 1]:
            logger.warning(
                f"Warning: {several[0].source}: this sentence has more than one root, and the "
                f"parser can learn only one ({counted(len(several), 'such sentence')}). Attach "
                "the others, or split the sentence."
            )
        # A file under review may have nothing to teach yet.
        is_begun = describe_statuses(sentences) or (not sentences and self._has_comments(path))
        if not (is_begun or any(sentence.heads or sentence.derivation for sentence in sentences)):
            cause = "no word has a head; give CoNLL-U trees or CCG derivations"
            raise InputError(path, None, cause)
        return sentences

    def sentences(self, path: FilePath, format: str, encoding: str | None) -> list[Sentence]:
        def read(file: Loaded) -> list[Sentence]:
            notes: list[str] = []
            if format == DOCBIN:
                sentences = [
                    replace(sentence, source=f"{path}:{number}")
                    for number, doc in enumerate(read_docs(file, Vocab()), 1)
                    for sentence in sentences_in([doc])
                ]
            else:
                found = read_sentences(file, format=format, encoding=encoding, notes=notes)
                sentences = list(progress(found, f"Reading {path}"))
            notes += describe_statuses(sentences)
            self._note(path, f"{describe(format, notes)}, {counted(len(sentences), 'sentence')}")
            return sentences

        return self._once(path, (format, encoding), read)

    def analyses(
        self, path: FilePath, words: frozenset[str], encoding: str | None
    ) -> dict[str, list[str]]:
        """The features that an analyser gives these words."""

        def read(file: Loaded) -> dict[str, list[str]]:
            self._note(path, "a morphological analyser")
            return word_features(words, file, None, encoding)

        return self._once(path, ("analyses", words, encoding), read)

    def _has_comments(self, path: FilePath) -> bool:
        return self._once(path, "comments", lambda file: b"#" in file.content)

    def _format(self, path: FilePath, encoding: str | None, has_tags: bool = False) -> str | None:
        def read(file: Loaded) -> str | None:
            return detect_format(file, encoding, has_tags=has_tags)

        return self._once(path, ("format", encoding, has_tags), read)

    def _once(self, path: FilePath, purpose: Hashable, read: Callable[[Loaded], Value]) -> Value:
        file = _identity(path)
        if file not in self._done:
            self._done[file] = Loaded.of(path)
        if (file, purpose) not in self._done:
            self._done[file, purpose] = read(self._done[file])
        return self._done[file, purpose]

    def _note(self, path: FilePath, description: str) -> None:
        if (reading := Reading(os.fspath(path), description)) not in self.readings:
            self.readings.append(reading)


def _identity(path: FilePath) -> Hashable:
    """The same for two names of one file, and different once the file is edited."""
    if not os.path.isfile(path):
        return os.fspath(path)
    status = os.stat(path)
    return os.path.realpath(path), status.st_mtime_ns, status.st_size


def _roots(sentence: Sentence) -> int:
    return sum(head == word for word, head in enumerate(sentence.heads or ()))


def _bare(sentence: Sentence) -> Sentence:
    """The words are interned, so that a long text holds each once."""
    return Sentence([*map(sys.intern, sentence.words)], tags=sentence.tags)
