"""Each input file, opened once and parsed once, however many components and checks want it."""

import os
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from spacy.vocab import Vocab

from ..annotation.sentence import Sentence
from ..core.progress import logger, progress
from ..core.wording import counted
from ..documents.docbin import read_docs
from ..documents.sentences import sentences_in
from ..encoders import Encoder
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
from ..formats.dictionaries.lookup import possible_words
from ..formats.dictionaries.stress import kinds_of, marked_spellings, unmarked, unwritten_marks
from ..formats.dictionaries.word_features import word_features
from ..formats.dictionaries.word_list import WordList, merged
from ..formats.dictionary import ask_analyser, read_source
from ..formats.source import Source, Sources
from ..formats.text import Loaded
from ..formats.transducer import Transducer
from .feature_map import read_feature_map

Value = TypeVar("Value")

#: A dictionary of more bytes is streamed: a Wiktionary extract is mostly text that is not needed.
_TOO_BIG_TO_HOLD = 4_000_000


class FileReport(NamedTuple):
    """What a file was taken for."""

    path: str
    description: str


class Reader:
    """Its results are shared, so callers must not change them."""

    def __init__(self) -> None:
        self._done: dict[Hashable, Any] = {}
        #: In the order in which they were made.
        self.reports: list[FileReport] = []
        self._expected: list[Callable[[], Sequence[Sentence | str]]] = []
        self._words: set[str] = set()

    def expect(self, text: Callable[[], Sequence[Sentence | str]]) -> None:
        """Name a text whose words an analyser, or a list with stress marks, may need."""
        self._expected.append(text)

    def all_text(self, raw: Sources, tagged: Sources, trees: Sources) -> list[Sentence | str]:
        return [*self.text(*raw), *self.tagged(*tagged, ccg=False), *self.trees(*trees)]

    def word_list(self, *sources: Source, tag_map: Mapping[str, str] = {}) -> WordList:
        """Of several, each overrides those before it."""
        lists = [self._word_list(source) for source in sources]
        if (key := (*map(id, lists), *tag_map.items())) not in self._done:
            self._done[key] = merged(lists, tag_map)
        return self._done[key]

    def encoder(self, name: str) -> Encoder:
        if (key := (Encoder, name)) not in self._done:
            self._done[key] = encoder = Encoder.load(name)
            encoder.check()
        return self._done[key]

    def feature_map(self, *sources: Source) -> dict[str, str]:
        """Of several, each overrides those before it."""
        rows: dict[str, str] = {}
        for source in sources:
            own = self._once(source, "symbols", partial(read_feature_map, encoding=source.encoding))
            self._note(source, f"a table of symbols and features, {counted(len(own), 'row')}")
            rows |= own
        return rows

    def text(self, *sources: Source) -> list[Sentence | str]:
        """Sentences, with only their tags, glosses and stems; and strings of prose."""
        return [passage for source in sources for passage in self._text(source)]

    def tagged(self, *sources: Source, ccg: bool) -> list[Sentence]:
        """Sentences with tags or, for `ccg`, with supertags, which may be `word|category`."""
        return [sentence for source in sources for sentence in self._tagged(source, ccg)]

    def bracketed(self, *sources: Source) -> list[Sentence]:
        return [sentence for source in sources for sentence in self._sentences(source, "brackets")]

    def trees(self, *sources: Source) -> list[Sentence]:
        """Dependency trees, whole or partial, or derivations."""
        return [tree for source in sources for tree in self._trees(source)]

    def _word_list(self, source: Source) -> WordList:
        def read(file: FilePath) -> WordList:
            listed = read_source(replace(source, path=file))
            words = {entry.word for entry in listed.entries}
            tags = {entry.tag for entry in listed.entries}
            size = f"{counted(len(words), 'word')} with {counted(len(tags), 'tag')}"
            self._note(source, f"{listed.layout}, {size}" if words else listed.layout)
            return listed

        if transducer := self._unless_big(source, "analyser", Transducer.of):
            return self._asked(source, transducer)
        return self._as_written(source, self._unless_big(source, "words", read))

    def _as_written(self, source: Source, listed: WordList) -> WordList:
        """Without the stress marks and points that the text does not write."""
        if (key := (id(listed), "marked")) not in self._done:
            self._done[key] = marked_spellings({entry.word for entry in listed.entries})
        if not (spellings := self._done[key]):
            return listed
        text = self._text_words()
        if (key := (id(listed), f"as in {len(text)} words")) not in self._done:
            self._done[key] = listed
            if marks := unwritten_marks(spellings, {e.word for e in listed.entries}, text):
                entries, fused = (
                    [*unmarked(e, marks, text)] for e in (listed.entries, listed.fused)
                )
                self._done[key] = replace(listed, entries=entries, fused=fused)
                kinds = " and ".join(kinds_of(marks))
                self._note(source, f"matched without its {kinds}, which the text does not write")
        return self._done[key]

    def _text_words(self) -> set[str]:
        while self._expected:
            passages = self._expected.pop()()
            self._words |= possible_words(p for p in passages if isinstance(p, str))
            self._words.update(*(p.words for p in passages if not isinstance(p, str)))
        return self._words

    def _asked(self, source: Source, transducer: Transducer) -> WordList:
        if source.columns or source.dict_lang:
            cause = "this is an analyser; drop --columns and --dict-lang"
            raise InputError(source.path, None, cause)
        if (key := (transducer, len(self._text_words()))) not in self._done:
            listed = self._done[key] = ask_analyser(transducer, self._words)
            known = counted(len({entry.word for entry in listed.entries}), "form")
            tags = counted(len({entry.tag for entry in listed.entries}), "tag")
            self._note(
                source,
                f"{listed.layout}, {known} of the text with {tags}; the pipeline keeps a copy to "
                f"look up new forms, and guesses them where `{transducer.program}` is missing",
            )
        return self._done[key]

    def _unless_big(self, source: Source, purpose: str, read: Callable[[FilePath], Value]) -> Value:
        """As `_once`, but a big file's content is not held."""
        if os.path.isfile(source) and os.path.getsize(source) > _TOO_BIG_TO_HOLD:
            if (key := (_identity(source), purpose, replace(source, path=""))) not in self._done:
                self._done[key] = read(source.path)
            return self._done[key]
        return self._once(source, purpose, read)

    def _text(self, source: Source) -> list[Sentence | str]:
        path, tokenized, encoding = source.path, source.tokenized, source.encoding

        def read(file: Loaded) -> list[Sentence | str]:
            format = detect_format(file, encoding, tokenized=tokenized)
            passages: list[Sentence | str]
            if format is None or format in ("jsonl", *FIELD_FORMATS):
                notes: list[str] = []
                found = read_passages(
                    file, tokenized=tokenized, encoding=encoding, notes=notes, tiers=source.tiers
                )
                found = progress(found, f"Reading {path}")
                passages = [str(p) if isinstance(p, str) else _bare(p) for p in found]
                if format in FIELD_FORMATS:  # categories count only beside glosses
                    passages = [
                        p if isinstance(p, str) or p.glosses else replace(p, tags=None)
                        for p in passages
                    ]
                    if not any(isinstance(p, Sentence) and p.tags for p in passages):
                        notes = [note for note in notes if not note.startswith("tags")]
                name = describe(format or ("tokens" if tokenized else "prose"), notes)
                prose = "passage" if format in FIELD_FORMATS else "paragraph"
                unit = prose if any(isinstance(p, str) for p in passages) else "sentence"
                self._note(path, f"{name}, {counted(len(passages), unit)}")
            else:
                passages = [
                    _bare(s) for s in self._sentences(replace(source, tokenized=False), format)
                ]
            if not any(p.strip() if isinstance(p, str) else p.words for p in passages):
                raise InputError(path, None, "the file has no text")
            return passages

        return self._once(source, "text", read)

    def _tagged(self, source: Source, ccg: bool) -> list[Sentence]:
        # Few tags can pass for plain text.
        format = self._format(source, has_tags=True) or "tagged"
        sentences = reviewed(self._sentences(source, format))
        if ccg and format in ("tagged", "vertical") and not any(s.supertags for s in sentences):
            sentences = [replace(s, tags=None, supertags=s.tags) for s in sentences]
        if not any(sentence.supertags if ccg else sentence.tags for sentence in sentences):
            wanted = "category" if ccg else "tag"
            advice = f"write word|{wanted}"
            if format in FIELD_FORMATS:
                advice = f"this is {describe(format)}, whose text can be passed as --raw"
            raise InputError(source.path, None, f"no word has a {wanted}; {advice}")
        return sentences

    def _trees(self, source: Source) -> list[Sentence]:
        sentences = self._sentences(source, self._format(source) or "conllu")
        if several := [s for s in sentences if _roots(s) > 1]:
            logger.warning(
                f"Warning: {several[0].source}: this sentence has more than one root, and the "
                f"parser can learn only one ({counted(len(several), 'such sentence')}). Attach "
                "the others, or split the sentence."
            )
        # A file under review may have nothing to teach yet.
        is_begun = describe_statuses(sentences) or (not sentences and self._has_comments(source))
        if not (is_begun or any(sentence.heads or sentence.derivation for sentence in sentences)):
            cause = "no word has a head; give CoNLL-U trees or CCG derivations"
            raise InputError(source.path, None, cause)
        return sentences

    def _sentences(self, source: Source, format: str) -> list[Sentence]:
        path, encoding = source.path, source.encoding

        def read(file: Loaded) -> list[Sentence]:
            notes: list[str] = []
            if format == DOCBIN:
                sentences = [
                    replace(sentence, source=f"{path}:{number}")
                    for number, doc in enumerate(read_docs(file, Vocab()), 1)
                    for sentence in sentences_in([doc])
                ]
            else:
                found = read_sentences(
                    file, format=format, encoding=encoding, notes=notes, tiers=source.tiers
                )
                sentences = list(progress(found, f"Reading {path}"))
            notes += describe_statuses(sentences)
            self._note(path, f"{describe(format, notes)}, {counted(len(sentences), 'sentence')}")
            return sentences

        return self._once(source, ("sentences", format), read)

    def analyses(self, source: Source, words: frozenset[str]) -> dict[str, list[str]]:
        """The features that an analyser gives these words."""

        def read(file: Loaded) -> dict[str, list[str]]:
            self._note(source, "a morphological analyser")
            return word_features(words, file, None, source.encoding)

        return self._once(source, ("analyses", words), read)

    def _has_comments(self, source: Source) -> bool:
        return self._once(source, "comments", lambda file: b"#" in file.content)

    def _format(self, source: Source, has_tags: bool = False) -> str | None:
        def read(file: Loaded) -> str | None:
            return detect_format(file, source.encoding, has_tags=has_tags)

        return self._once(source, ("format", has_tags), read)

    def _once(self, source: Source, purpose: Hashable, read: Callable[[Loaded], Value]) -> Value:
        file = _identity(source)
        if file not in self._done:
            self._done[file] = Loaded.of(source.path)
        if (key := (file, purpose, replace(source, path=""))) not in self._done:
            self._done[key] = read(self._done[file])
        return self._done[key]

    def _note(self, path: FilePath, description: str) -> None:
        if (report := FileReport(os.fspath(path), description)) not in self.reports:
            self.reports.append(report)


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
    bare = Sentence([*map(sys.intern, sentence.words)], tags=sentence.tags)
    if not sentence.glosses:
        return bare
    kept = ("glosses", "morpheme_glosses", "lemmas")
    return replace(bare, **{name: getattr(sentence, name) for name in kept})
