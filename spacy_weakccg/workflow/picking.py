"""The sentences to correct next: parsed, and marked so that nothing learns from them as yet."""

import heapq
import random
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise
from pathlib import Path
from statistics import fmean

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..batch.blocks import UNSURE, parsed_blocks
from ..batch.identifiers import Identifiers
from ..batch.stream import Options, check_paths, input_docs
from ..core.progress import logger
from ..documents.corpus import bare_doc
from ..documents.layers import Layers
from ..errors import InputError, WeakCCGError
from ..formats.corpora.block import Block, read_blocks
from ..formats.corpora.status import mark_untouched
from ..formats.output import open_output
from ..formats.source import Sources, named
from ..formats.text import Loaded, suffix_of
from ..pipeline.loading import load_pipeline
from ..training.inputs import PARSER, Inputs

ORDERS = ("random", "text", "unsure")
#: No other does clearly better in the `picking` benchmark.
DEFAULT_ORDER = "random"
#: An order that needs parses chooses among so many sentences, drawn at random.
_POOL = 5000
#: The text is compared with the sentences that are present in runs of about so many characters.
_RUN = 5000


def suggest_sentences(
    inputs: Inputs, output: Path | None, model: Path | None, n: int, order: str | None
) -> str:
    """Add the next sentences to the treebank `output`; without one, return them as CoNLL-U."""
    assert inputs.raw
    if not model:
        raise WeakCCGError("--sentences needs a pipeline to parse them. Name it with --model.")
    if output and suffix_of(output) not in (".conllu", ".conll"):
        raise WeakCCGError("With --sentences, the name after --output must end in .conllu.")
    check_paths([*map(Path, inputs.raw)], output)
    present = read_blocks(output) if output and output.exists() else []
    picked = pick_sentences(load_pipeline(model), inputs.raw, present, n, order or DEFAULT_ORDER)
    if not picked:
        logger.info(f"{named(inputs.raw)} has no sentence left to suggest, so nothing was written")
        return ""
    text, words = "".join(map(str, picked)), sum(len(block.words) for block in picked)
    if output:
        _append(output, text)
    logger.info(
        f"Sentences {f'added to {output}' if output else 'suggested'}: {len(picked):,}, with "
        f"{words:,} words. Correct them, and pass the file as --trees."
    )
    return "" if output else text


def pick_sentences(
    nlp: Language,
    raw: Sources,
    present: Sequence[Block],
    n: int,
    order: str,
    *,
    seed: int = 0,
) -> list[Block]:
    """Up to `n` sentences that are not `present`. Text order reads no further than it must."""
    if order not in ORDERS:
        raise WeakCCGError(f"There is no order '{order}'. Use {', '.join(ORDERS)}.")
    require_parser(nlp)
    fresh = _absent(unparsed_sentences(nlp, raw), present)
    if order == "text":
        chosen = list(islice(fresh, n))
    else:
        draw = random.Random(seed).random
        size = n if order == "random" else max(n, _POOL)
        chosen = heapq.nsmallest(size, fresh, key=lambda _: draw())
    blocks = list(parsed_blocks(nlp, (bare_doc(sentence, nlp.vocab) for sentence in chosen)))
    if order == "unsure":
        blocks = heapq.nsmallest(n, blocks, key=lambda block: fmean(block.confidences or [1]))
    taken = {block.id for block in present}
    identifiers = Identifiers(taken=[*taken, *(block.id for block in blocks)])
    for block in blocks:
        name = identifiers.next(block.id) if block.id in taken else block.id
        block.put("sent_id", None)
        block.comments.insert(0, f"# sent_id = {name}")
        mark_untouched(block)
        highlight(block)
    return blocks


def highlight(block: Block) -> None:
    """Name the words whose arcs are unsure, in the comment that ConlluEditor colours them by."""
    unsure = [row.id for row, sure in zip(block.words, block.confidences) if sure < UNSURE]
    block.put("highlight deprels", " ".join(unsure) or None)


def require_parser(nlp: Language) -> None:
    if not any(nlp.get_pipe_meta(name).factory == PARSER for name in nlp.pipe_names):
        raise WeakCCGError(
            f"The model has no {PARSER}. Train it on tags that give UPOS, or with --tag-map."
        )


def unparsed_sentences(nlp: Language, raw: Sources) -> Iterator[Sentence]:
    """Not yet parsed, but with the bounds and IDs that `parse` gives them."""
    identifiers = Identifiers()
    splitters = [p for name, p in nlp.pipeline if nlp.get_pipe_meta(name).factory == "sentencizer"]
    docs = (
        doc
        for source in raw
        for doc in input_docs(
            nlp,
            source.path,
            Options(tokenized=source.tokenized, encoding=source.encoding, tiers=source.tiers),
        )
    )
    for doc in docs:
        for splitter in splitters:
            doc = splitter(doc)
        reference = None
        for sentence in (found.sentence for found in Layers([doc])) if len(doc) else ():
            reference = sentence.id or reference  # a passage's sentences share its reference
            yield replace(sentence, id=identifiers.next(reference))


def _absent(sentences: Iterable[Sentence], present: Sequence[Block]) -> Iterator[Sentence]:
    """Those of which some character lies outside all that is present; each wording once.

    What is present is looked for in the running text, and so is found wherever its bounds fall.
    """
    texts = {_squeezed(t) for block in present for t in (block.text, block.sentence().text)} - {""}
    reach, seen, before = max(map(len, texts), default=0), set[int](), ""
    for run, following in pairwise(chain(_runs(sentences, max(reach, _RUN)), [[]])):
        own, after = ("".join(text for text, _ in part) for part in (run, following))
        covered, at = _covered(before + own + after[:reach], texts), len(before)
        for text, sentence in run:
            if 0 in covered[at : at + len(text)] and hash(text) not in seen:
                seen.add(hash(text))
                yield sentence
            at += len(text)
        before = own[len(own) - reach :]


def _runs(sentences: Iterable[Sentence], least: int) -> Iterator[list[tuple[str, Sentence]]]:
    run, size = [], 0
    for sentence in sentences:
        run.append((text := _squeezed(sentence.text), sentence))
        if (size := size + len(text)) >= least:
            yield run
            run, size = [], 0
    yield run


def _covered(running: str, texts: Collection[str]) -> bytearray:
    """For each character, whether it is in an occurrence of one of the texts."""
    covered = bytearray(len(running))
    for text in texts:
        at = -1
        while (at := running.find(text, at + 1)) >= 0:
            covered[at : at + len(text)] = b"\1" * len(text)
    return covered


def _squeezed(text: str) -> str:
    return "".join(unicodedata.normalize("NFC", text).split())


def _append(path: Path, text: str) -> None:
    """The file is read again now, as an editor may have saved it while the text was parsed."""
    old = Loaded.of(path).content if path.exists() else b""
    if b"\0" in old:
        raise InputError(path, None, "CoNLL-U must be UTF-8; save the file as that")
    end = b"\r\n" if b"\r\n" in old else b"\n"
    last = old.removeprefix(b"\xef\xbb\xbf").rstrip().rpartition(b"\n")[2]
    # A blank line ends a sentence, and must not follow a comment.
    wanted = 0 if not last else 1 if last.startswith(b"#") else 2
    ends = old[len(old.rstrip()) :].count(b"\n")
    path.parent.mkdir(parents=True, exist_ok=True)
    with open_output(path) as file:
        file.write(old + end * (wanted - ends) + text.encode().replace(b"\n", end))
