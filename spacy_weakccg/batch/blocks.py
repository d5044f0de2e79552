"""Parsed sentences as CoNLL-U. One that came as CoNLL-U keeps all that was not predicted anew."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from spacy.language import Language
from spacy.tokens import Doc, Span

from ..documents.extensions import ARC_CONFIDENCE, CONLLU, stored
from ..documents.sentences import sentence_of, sentence_spans
from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.corpora.conllu import format_conllu
from ..formats.corpora.layers import OPEN
from ..grammar.relations import UPOS
from ..sentence import Sentence

#: An arc with less confidence is marked for a person to look at.
UNSURE = 0.5


def parsed_blocks(nlp: Language, docs: Iterable[Doc]) -> Iterator[Block]:
    """Run the pipeline. A sentence has an ID only if its source gave it one."""
    xpos = has_own_tags(nlp)
    for doc in nlp.pipe(docs):
        yield from (block_of(span, exported(span, xpos), xpos) for span in sentence_spans(doc))


def has_own_tags(nlp: Language) -> bool:
    """Whether the pipeline's tags are of another set than UPOS."""
    taggers = (
        pipe for name, pipe in nlp.pipeline if "token.tag" in nlp.get_pipe_meta(name).assigns
    )
    return any(set(getattr(tagger, "labels", ())) - set(UPOS) for tagger in taggers)


def exported(span: Span, xpos: bool) -> Sentence:
    sentence = sentence_of(span)
    if xpos and (upos := [token.pos_ for token in span if not token.is_space]) and all(upos):
        sentence.upos = [*upos]
    return sentence


def block_of(span: Span, sentence: Sentence, xpos: bool, completed: bool = False) -> Block:
    """`sentence` is the span's. If it was `completed`, what its source gave is to stay."""
    deps = [dep and dep.replace("ROOT", "root") for dep in sentence.deps or ()]
    block = Block.of(format_conllu(replace(sentence, deps=deps or None), xpos=xpos))
    text = block.comments.pop()
    words = [token for token in span if not token.is_space]
    source = Block.of(stored(words[0], CONLLU) or "")
    if [row.form for row in source.words] == sentence.words:  # nothing has retokenised it
        block = _merged(source, block, completed)
    if sentence.id and sentence.id != block.id:
        block.put("sent_id", sentence.id)
    if sentence.supertags and (block.get("supertags") or not _gave_supertags(source, completed)):
        block.put("supertags", "predicted")
    if sentence.derivation:
        block.put("confidence", str(span._.ccg_confidence))
        block.put("fallback", str(sentence.derivation.is_fallback).lower())
    if not (completed and status.is_whole(source) and all(r.upos != OPEN for r in source.words)):
        block.put("xpos", "predicted" if xpos else None)
        status.sign(block)
    if block.get("text") is None:
        block.comments.append(text)
    confidences = [stored(word, ARC_CONFIDENCE) for word in words]
    block.confidences = () if None in confidences else confidences
    return block


def _gave_supertags(source: Block, completed: bool) -> bool:
    return completed and bool(source.rows) and all(row.get("Supertag") for row in source.words)


def _merged(source: Block, parsed: Block, completed: bool) -> Block:
    block, is_changed = source.copy(), False
    for row, new in zip(block.words, parsed.words):
        given = status.filled(row) if completed else []
        for name, column in status.CELLS.items():
            if name not in given and (value := getattr(new, column)) != OPEN:
                setattr(row, column, value)
                is_changed = True
        row.lemma = new.lemma if row.lemma == OPEN else row.lemma
        for name in ("CCGHead", "Supertag"):
            row.put(name, new.get(name) or row.get(name))
        row.put(status.SET, ",".join(given) or None)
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
