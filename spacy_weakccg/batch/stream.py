"""Running a pipeline over files, as a stream."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import TypeVar

from spacy.language import Language
from spacy.tokens import Doc

from ..documents.corpus import bare_doc, read_corpus, tokenize, with_id
from ..documents.docbin import read_docs
from ..errors import FilePath, InputError
from ..formats.corpora.block import Block
from ..formats.corpora.status import STATUSES, persons_part
from ..formats.corpus import is_docbin, read_passages
from ..formats.output import open_output
from ..formats.text import STDIN
from ..pipeline.completion import complete
from ..sentence import Sentence
from .export import Written, choose_format, write_docs

Item = TypeVar("Item")

#: About how many tokens are in memory at once.
BATCH_TOKENS = 10_000


@dataclass(frozen=True)
class Options:
    #: The output's format. By default its suffix decides.
    format: str | None = None
    #: The input's format. By default it is detected.
    input_format: str | None = None
    tokenized: bool = False
    encoding: str | None = None
    #: Whether the input's annotation stays, and only what it leaves open is filled in.
    complete: bool = False


def parse_file(
    nlp: Language, source: FilePath, output: FilePath, options: Options, prefix: str = ""
) -> Written:
    """Turn one input into one output, which appears whole or not at all."""
    return parse_files(nlp, [source], output, options, prefix)


def parse_files(
    nlp: Language,
    sources: Sequence[FilePath],
    output: FilePath | None,
    options: Options,
    prefix: str = "",
) -> Written:
    """Write the sentences of all the sources to one file, or else to standard output.

    `prefix` goes before the number of a sentence that has no ID.
    """
    format = choose_format(options.format, output)
    check_paths(sources, output)
    if options.complete:
        given = (sentence for source in sources for sentence in _given(nlp, source, options))
        batches = _batches(given, lambda sentence: len(sentence.words))
        annotated = (doc for batch in batches for doc in complete(nlp, batch))
    else:
        docs = (doc for source in sources for doc in input_docs(nlp, source, options))
        annotated = (doc for batch in _batches(docs, len) for doc in nlp.pipe(batch))
    with open_output(output) if output else nullcontext(sys.stdout.buffer) as file:
        written = write_docs(
            annotated, file, format, nlp, completed=options.complete, prefix=prefix
        )
        file.flush()
    return written


def check_paths(sources: Sequence[FilePath], output: FilePath | None) -> None:
    """Refuse now what would fail, or do harm, only after a long run."""
    for source in sources:
        if source == STDIN:
            continue
        if not os.path.exists(source):
            raise InputError(source, None, "there is no such file; check the path")
        if os.path.isdir(source):
            raise InputError(source, None, "this is a folder; name its files, or use --output-dir")
        if output and os.path.isfile(output) and os.path.samefile(source, output):
            raise InputError(source, None, "this is both input and output; name another output")


def input_docs(nlp: Language, source: FilePath, options: Options) -> Iterator[Doc]:
    """A file's text, with any tokens and sentences that it has, but none of its annotation."""
    if is_docbin(source):
        for doc in read_docs(source, nlp.vocab):
            words, spaces = [t.text for t in doc], [bool(t.whitespace_) for t in doc]
            yield Doc(nlp.vocab, words, spaces, sent_starts=[t.is_sent_start for t in doc])
        return
    for passage in read_passages(
        source, format=options.input_format, tokenized=options.tokenized, encoding=options.encoding
    ):
        if isinstance(passage, str):
            yield with_id(tokenize(str(passage), nlp), getattr(passage, "id", None))
        else:
            yield bare_doc(passage, nlp.vocab)


def _given(nlp: Language, source: FilePath, options: Options) -> Iterator[Sentence]:
    """A file's sentences, with what a person has annotated."""
    reading = {"format": options.input_format, "encoding": options.encoding}
    for sentence in read_corpus(source, nlp, tokenized=options.tokenized, **reading):
        block = Block.of(sentence.conllu)
        yield persons_part(block).sentence() if block.get("status") in STATUSES else sentence


def _batches(items: Iterable[Item], length: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Counted in tokens, as a Doc may be a word or a chapter."""
    batch: list[Item] = []
    size = 0
    for item in filter(length, items):
        batch.append(item)
        size += length(item)
        if size >= BATCH_TOKENS:
            yield batch
            batch, size = [], 0
    yield batch
