"""Parsed sentences as CoNLL-U. One that came as CoNLL-U keeps all that was not predicted anew."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product, starmap

from spacy.language import Language
from spacy.tokens import Doc

from ..annotation.layers import CCG_HEAD, LEMMA_SOURCE, PLAIN, SUPERTAG
from ..documents.layers import Annotation, Layers
from ..documents.sentences import batches
from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.corpora.comments import comment_lines, set_aside
from ..formats.corpora.conllu import cells_of, text_line
from ..formats.corpora.layers import OPEN
from ..formats.corpora.predictions import COLUMNS, clear_predicted, mark_predicted
from ..formats.corpora.row import Row
from ..grammar.relations import UPOS

#: An arc with less confidence is marked for a person to look at.
UNSURE = 0.5


def parsed_blocks(nlp: Language, docs: Iterable[Doc]) -> Iterator[Block]:
    """Run the pipeline. A sentence has an ID only if its source gave it one."""
    xpos = has_own_tags(nlp)
    for batch in batches(nlp.pipe(docs)):
        for parse in exported(batch, xpos):
            yield block_of(parse, xpos, id=parse.sentence.id)


def has_own_tags(nlp: Language) -> bool:
    """Whether the pipeline's tags are of another set than UPOS."""
    taggers = (
        pipe for name, pipe in nlp.pipeline if "token.tag" in nlp.get_pipe_meta(name).assigns
    )
    return any(set(getattr(tagger, "labels", ())) - set(UPOS) for tagger in taggers)


def exported(docs: list[Doc], xpos: bool) -> Iterator[Annotation]:
    """With `xpos`, a sentence has both layers of tags even where they happen to agree.

    Without it, UPOS tags that the parser has corrected make no second layer.
    """
    for parse in Layers(docs):
        sentence = parse.sentence
        if xpos and all(parse.upos):
            sentence.upos = parse.upos
        elif sentence.upos and all(parse.upos) and {*(sentence.tags or ())} <= {*UPOS}:
            sentence.tags, sentence.upos = sentence.upos, None
        yield parse


def block_of(
    parse: Annotation, xpos: bool, completed: bool = False, id: str | None = None
) -> Block:
    """If the sentence was `completed`, what its source gave is to stay."""
    sentence = parse.sentence
    deps = [dep and dep.replace("ROOT", "root") for dep in sentence.deps or ()]
    cells = cells_of(replace(sentence, deps=deps or None), xpos=xpos)
    block, source = Block([], list(starmap(Row, cells))), Block.of(parse.conllu)
    comments = sentence.comments
    if source.rows and [row.form for row in source.words] == sentence.words:  # not retokenised
        source.comments, comments = set_aside(source.comments), {}
        if completed and not xpos:  # the pipeline has nothing to say there
            for row in block.rows:
                row.xpos = OPEN
        block = _merged(source, block, completed)
    else:
        mark_predicted(block, product(block.words, COLUMNS))
    if id and id != block.id:
        block.put("sent_id", id)
    if sentence.supertags and (not _gave_supertags(source, completed) or block.get("supertags")):
        block.put("supertags", "predicted")
    if parse.steps:
        block.put("confidence", str(parse.confidence))
        block.put("fallback", str(parse.is_fallback).lower())
    is_given = source.rows and status.is_whole(source) and all(r.upos != OPEN for r in source.words)
    if not (completed and is_given):
        block.put("xpos", "predicted" if xpos else None)
        status.sign(block)
    if block.get("text") is None:
        block.comments.append(text_line(sentence))
    block.comments = comment_lines(comments, block.comments)
    confidences = [value for value in parse.arc_confidences if value is not None]
    block.confidences = confidences if len(confidences) == len(sentence.words) else ()
    return block


def _gave_supertags(source: Block, completed: bool) -> bool:
    return completed and bool(source.rows) and all(row.get("Supertag") for row in source.words)


def _merged(source: Block, parsed: Block, completed: bool) -> Block:
    block, is_changed = source.copy(), False
    clear_predicted(block)
    predicted = [
        (row, name) for row in block.words for name in COLUMNS if getattr(row, name) == OPEN
    ]
    for row, new in zip(block.words, parsed.words):
        given = status.filled(row) if completed else []
        for name, column in status.CELLS.items():
            if name not in given and (cell := getattr(new, column)) != OPEN:
                setattr(row, column, cell)
                is_changed = True
        kept = (LEMMA_SOURCE,) if row.lemma != OPEN else ()  # a given lemma is no guess of ours
        for kind in (kind for kind in (CCG_HEAD, *PLAIN) if kind not in kept):
            if (value := new.read(kind)) and (kind in (CCG_HEAD, SUPERTAG) or not row.read(kind)):
                row.write(kind, value)
        row.put(status.SET, ",".join(given) or None)
    mark_predicted(block, predicted)
    has_new_tree = parsed.words[0].head != OPEN and not (completed and status.is_whole(source))
    if has_new_tree:
        block.drop_enhanced()
    if not is_changed:
        for row in block.words:
            row.put(status.SET, None)
        return block
    status.forget_parse(block)
    if block.get("status") in status.STATUSES:
        is_partial = any(row.get(status.SET) for row in block.words)
        block.put("status", status.PARTIAL if is_partial else status.UNTOUCHED)
        block.put(status.SCORED, None)
    return block
