"""Running a pipeline over files, as a stream."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass

from spacy.language import Language
from spacy.tokens import Doc

from ..documents.corpus import bare_doc, tokenize, with_id
from ..documents.docbin import read_docs
from ..errors import FilePath, InputError
from ..formats.corpus import is_docbin, read_passages
from ..formats.output import open_output
from ..formats.text import STDIN
from .export import Written, choose_format, write_docs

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


def parse_file(nlp: Language, source: FilePath, output: FilePath, options: Options) -> Written:
    """Turn one input into one output, which appears whole or not at all."""
    return parse_files(nlp, [source], output, options)


def parse_files(
    nlp: Language, sources: Sequence[FilePath], output: FilePath | None, options: Options
) -> Written:
    """Write the sentences of all the sources to one file, or else to standard output."""
    format = choose_format(options.format, output)
    check_paths(sources, output)
    docs = (doc for source in sources for doc in input_docs(nlp, source, options))
    annotated = (doc for batch in _batches(docs) for doc in nlp.pipe(batch))
    with open_output(output) if output else nullcontext(sys.stdout.buffer) as file:
        written = write_docs(annotated, file, format, nlp)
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


def _batches(docs: Iterable[Doc]) -> Iterator[list[Doc]]:
    """Counted in tokens, as a Doc may be a word or a chapter."""
    batch: list[Doc] = []
    size = 0
    for doc in filter(len, docs):
        batch.append(doc)
        size += len(doc)
        if size >= BATCH_TOKENS:
            yield batch
            batch, size = [], 0
    yield batch
