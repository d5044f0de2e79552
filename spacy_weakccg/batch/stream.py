"""Running a pipeline over files, as a stream."""

import gc
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from ..annotation.sentence import Sentence
from ..core.progress import progress
from ..documents.corpus import bare_doc, passage_doc, passages_for, read_corpus, size_of
from ..documents.docbin import read_docs
from ..documents.extensions import OF_THE_TEXT
from ..documents.sentences import batches
from ..errors import FilePath, InputError
from ..formats.corpora.block import Block
from ..formats.corpora.status import STATUSES, persons_part
from ..formats.corpus import is_docbin
from ..formats.output import open_output
from ..formats.text import STDIN
from ..pipeline.completion import complete, is_interlinear
from .blocks import has_own_tags
from .export import Drafts, Style, Written, choose_format, draft, write_drafts
from .workers import in_workers

#: How many new objects the collector waits for.
_YOUNG_OBJECTS = 200_000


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
    #: What tiers of glossed text hold, as in "gloss=ge".
    tiers: tuple[str, ...] = ()


class _Split(NamedTuple):
    """What is kept of a DocBin's Doc. A Doc would take its whole vocabulary to a worker."""

    words: list[str]
    spaces: list[bool]
    starts: list[Any]
    user_data: dict[Any, Any]


#: A part of the input, as it is read and before any work is done on it.
_Given = Sentence | str | _Split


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
    *,
    workers: int = 1,
    reports: bool = False,
) -> Written:
    """Write the sentences of all the sources to one file, or else to standard output.

    `prefix` goes before the number of a sentence that has no ID. With several `workers`, this
    process only reads and writes. `reports` says whether to show progress.
    """
    format = choose_format(options.format, output)
    check_paths(sources, output)
    read = _annotated if options.complete else _unannotated
    given = (item for source in sources for item in read(nlp, source, options))
    work = partial(_parsed, nlp, Style(format, has_own_tags(nlp), options.complete))
    watch = partial(progress, description="Sentences parsed") if reports else iter
    with (
        _seldom_collected(),
        open_output(output) if output else nullcontext(sys.stdout.buffer) as file,
        closing(in_workers(work, _batches(given), workers)) as drafts,
    ):
        written = write_drafts(drafts, file, format, prefix, watch)
        file.flush()
    return written


@contextmanager
def _seldom_collected() -> Iterator[None]:
    """A batch makes objects by the hundred thousand, and hardly a cycle among them.

    Nor need the collector go through the pipeline, whose pages forked workers then go on sharing.
    """
    thresholds = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(_YOUNG_OBJECTS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        gc.unfreeze()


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
    return (_doc_of(item, nlp) for item in _unannotated(nlp, source, options))


def _unannotated(nlp: Language, source: FilePath, options: Options) -> Iterator[_Given]:
    if is_docbin(source):
        for doc in read_docs(source, nlp.vocab):
            words, spaces = [t.text for t in doc], [bool(t.whitespace_) for t in doc]
            keys = (key for key in doc.user_data if isinstance(key, tuple) and len(key) == 4)
            kept = {key: doc.user_data[key] for key in keys if key[1] in OF_THE_TEXT}
            yield _Split(words, spaces, [t.is_sent_start for t in doc], kept)
        return
    reading = {"format": options.input_format, "encoding": options.encoding}
    for item in passages_for(
        nlp, source, tokenized=options.tokenized, tiers=options.tiers, **reading
    ):
        yield item if isinstance(item, str) else _underived(item)


def _underived(sentence: Sentence) -> Sentence:
    """No use is made of a derivation, which may be too deep to pickle for a worker."""
    return replace(sentence, derivation=None) if sentence.derivation else sentence


def _annotated(nlp: Language, source: FilePath, options: Options) -> Iterator[_Given]:
    """A file's sentences, with what a person has annotated."""
    reading = {"format": options.input_format, "encoding": options.encoding}
    for sentence in read_corpus(
        source, nlp, tokenized=options.tokenized, tiers=options.tiers, **reading
    ):
        block = Block.of(sentence.conllu)
        is_reviewed = block.get("status") in STATUSES
        yield persons_part(block).sentence() if is_reviewed else _underived(sentence)


def _batches(items: Iterable[_Given]) -> Iterator[list[_Given]]:
    """Sentences of CoNLL-U have batches of their own, as they are written in another style."""
    for _, run in groupby(items, _is_conllu):
        yield from batches(run, lambda own: len(own.words) if type(own) is _Split else size_of(own))


def _is_conllu(item: _Given) -> bool:
    return isinstance(item, Sentence) and bool(item.conllu)


def _doc_of(item: _Given, nlp: Language) -> Doc:
    if isinstance(item, str):
        return passage_doc(item, nlp)
    if isinstance(item, Sentence):
        return bare_doc(item, nlp.vocab)
    return Doc(
        nlp.vocab, item.words, item.spaces, sent_starts=item.starts, user_data=item.user_data
    )


def _parsed(nlp: Language, style: Style, batch: list[Any]) -> Drafts:
    if style.completed:
        return draft(complete(nlp, batch), style)
    # Of other formats, only interlinear text has cells to write back, and those were obeyed.
    return draft(parsed_docs(nlp, batch), style._replace(completed=not _is_conllu(batch[0])))


def parsed_docs(nlp: Language, items: Sequence[Any]) -> list[Doc]:
    """Their annotation is replaced, but for the stems and categories of interlinear text."""
    kept = {i: own for i, own in enumerate(items) if type(own) is Sentence and is_interlinear(own)}
    bare = {i: doc for i, own in enumerate(items) if i not in kept and (doc := _doc_of(own, nlp))}
    docs = dict(zip(kept, complete(nlp, [*kept.values()])))
    docs |= zip(bare, list(nlp.pipe(bare.values())))
    return [docs[i] for i in sorted(docs)]
