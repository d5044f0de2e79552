"""Scores that start from raw text, as the CoNLL 2018 shared task defined them."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from operator import eq
from unicodedata import category

from spacy.language import Language

from ..annotation.sentence import Sentence
from ..documents.corpus import MAX_RUN, tokenize
from ..documents.sentences import sentence_of, sentence_spans
from ..errors import WeakCCGError
from ..formats.text import quote
from ..grammar.relations import UPOS
from .alignment import Extent, Layout, align
from .morphology_scores import Side, morphology_scores

#: The most characters in a paragraph of running prose. Each break gives one boundary away.
_LONGEST = 100_000
#: The share of tokens before a space where spaces part words, and where they part phrases (Thai).
_WORD_SPACING, _PHRASE_SPACING = 0.5, 0.05
_ROOT = -1


def raw_scores(
    nlp: Language, gold: Sequence[Sentence], paragraphs: Sequence[str] | None = None
) -> dict[str, float]:
    """Run a pipeline on the `paragraphs`, by default the gold text as running prose.

    The F1 scores are shares of 1. One that the gold or the pipeline cannot give is left out.
    """
    texts = running_prose(gold) if paragraphs is None else paragraphs
    docs = nlp.pipe((tokenize(text, nlp) for text in texts), batch_size=8)
    return compare(gold, [sentence_of(span) for doc in docs for span in sentence_spans(doc)])


def running_prose(gold: Sequence[Sentence]) -> Iterator[str]:
    """The sentences, parted by nothing but what parts their own words."""
    spaces = [space for sentence in gold for _, space in sentence.tokens[:-1]]
    spacing = sum(spaces) / len(spaces) if spaces else 1.0
    longest = _LONGEST if spacing >= _WORD_SPACING else MAX_RUN
    paragraph = ""
    for sentence in gold:
        text = sentence.text
        if paragraph and len(paragraph) + len(text) >= longest:
            yield paragraph
            paragraph = ""
        is_marked = paragraph and category(paragraph[-1]).startswith("P")
        if paragraph and spacing >= (_WORD_SPACING if is_marked else _PHRASE_SPACING):
            paragraph += " "
        paragraph += text
    if paragraph:
        yield paragraph


def compare(gold: Sequence[Sentence], found: Sequence[Sentence]) -> dict[str, float]:
    """Score sentences against the gold ones of the same text."""
    right, ours = Layout.of(gold), Layout.of(found)
    if right.characters != ours.characters:
        same = sum(takewhile(bool, map(eq, right.characters, ours.characters)))
        raise WeakCCGError(
            f"The raw text and the gold tokens differ: {quote(ours.characters[same:])} stands "
            f"for {quote(right.characters[same:])}. Give the text that the gold file annotates."
        )
    if not right.words:
        return {}
    twins = {f: g for g, f in align(right.words, ours.words)}
    scores = {
        "tokens_f": _shared(right.tokens, ours.tokens),
        "words_f": 2 * len(twins) / (len(right.words) + len(ours.words)),
        "sents_f": _shared(right.sentences, ours.sentences),
    }
    gold_heads, heads = _heads(gold), _heads(found)
    # A head is named by its gold twin. One that has none gets a number that no gold word has.
    names = {**twins, _ROOT: _ROOT}
    heads = [None if head is None else names.get(head, len(right.words)) for head in heads]
    layers: dict[str, tuple[Sequence[object], Sequence[object]]] = {
        "upos_f": (_upos(gold), _upos(found)),
        "uas_f": (gold_heads, heads),
        "las_f": (_arcs(gold, gold_heads), _arcs(found, heads)),
    }
    for name, (wanted, given) in layers.items():
        if all(any(value is not None for value in values) for values in (wanted, given)):
            scores[name] = _agreement(wanted, given, twins)
    gold_side, side = (Side.of(corpus, _upos(corpus), _heads(corpus)) for corpus in (gold, found))
    return scores | morphology_scores(gold_side, side, twins)


def _shared(gold: list[Extent], found: list[Extent]) -> float:
    return 2 * len(set(gold) & set(found)) / (len(gold) + len(found))


def _agreement(gold: Sequence[object], found: Sequence[object], twins: dict[int, int]) -> float:
    """A word that the gold leaves open counts on neither side."""
    judged = [gold[g] == found[f] for f, g in twins.items() if gold[g] is not None]
    unjudged = len(twins) - len(judged)
    return 2 * sum(judged) / (sum(value is not None for value in gold) + len(found) - unjudged)


def _upos(corpus: Sequence[Sentence]) -> list[str | None]:
    """Another set of tags may share a few names with UPOS, and is no more UPOS for that."""
    tags = [tag for s in corpus for tag in s.upos or s.tags or [None] * len(s.words)]
    universal = [tag if tag in UPOS else None for tag in tags]
    is_universal = 2 * sum(map(bool, universal)) > sum(map(bool, tags))
    return universal if is_universal else [None] * len(tags)


def _heads(corpus: Sequence[Sentence]) -> list[int | None]:
    """Counted through the corpus."""
    heads: list[int | None] = []
    for sentence in corpus:
        first = len(heads)
        for i, head in enumerate(sentence.heads or [None] * len(sentence.words)):
            heads.append(None if head is None else _ROOT if head == i else first + head)
    return heads


def _arcs(corpus: Sequence[Sentence], heads: list[int | None]) -> list[tuple[int, str] | None]:
    """Labels lose their subtypes, and spaCy's `ROOT` is UD's `root`."""
    deps = [dep for s in corpus for dep in s.deps or [None] * len(s.words)]
    return [
        None if head is None or dep is None else (head, dep.partition(":")[0].lower())
        for head, dep in zip(heads, deps)
    ]
