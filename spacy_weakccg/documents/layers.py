"""What a batch of Docs holds, read a column at a time and handed out a sentence at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np
from spacy.attrs import DEP, HEAD, IDS, IDX, ORTH, POS, TAG
from spacy.tokens import Doc, Span

from ..annotation.layers import LABEL, PLAIN, Layer
from ..annotation.sentence import Sentence
from ..core.table import owners_of
from ..formats.corpora.layers import layer
from ..grammar.derivation import from_steps
from ..grammar.rules import GLUE_LEFT, GLUE_RIGHT
from . import extensions
from .tokens import Tokens


class Annotation(NamedTuple):
    """A sentence of a Doc. Its derivation costs more than all else, so it is built on demand."""

    #: Every layer but the derivation.
    sentence: Sentence
    #: The derivation as it is stored, if the words are one parsed sentence.
    steps: str
    upos: list[str | None]
    arc_confidences: list[float | None]
    #: The CoNLL-U that it was read from, if any.
    conllu: str
    opens_doc: bool

    @property
    def confidence(self) -> float:
        return float(self.steps.partition("\t")[0] or 0)

    @property
    def is_fallback(self) -> bool:
        is_glued = f"\t{GLUE_LEFT} " in self.steps or f"\t{GLUE_RIGHT} " in self.steps
        return bool(self.steps) and (is_glued or self.confidence == 0)

    def derived(self) -> Sentence:
        """With the derivation, and the heads that follow from it."""
        if not self.steps:
            return self.sentence
        derivation = from_steps(self.steps, self.sentence.words)
        return replace(self.sentence, derivation=derivation, ccg_heads=[*derivation.heads()])


class _Excerpt:
    """A span as `Tokens` reads a Doc, so that the cost does not grow with the rest of its Doc."""

    def __init__(self, span: Span) -> None:
        self.vocab, self.user_data = span.vocab, span.doc.user_data
        # The token after it tells whether white space follows.
        self._span = span.doc[span.start : span.end + 1]

    def __len__(self) -> int:
        return len(self._span)

    def __getitem__(self, part: slice) -> Span:
        return self._span[part]

    def to_array(self, attributes: list[int]) -> np.ndarray:
        return self._span.to_array(attributes)  # type: ignore[attr-defined]


class Layers:
    """Each list is over the words of all the Docs, which must share a vocabulary."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self._tokens = tokens = Tokens(docs)
        owners = owners_of(tokens.doc_starts, tokens.words)
        self._owners, self._opens_doc = owners.tolist(), (np.diff(owners, prepend=-1) > 0).tolist()
        self._offsets = self._column(IDX).tolist()
        self._words = list(map(tokens.forms.vocabulary.__getitem__, tokens.forms.words.tolist()))
        tags, upos = self._column(TAG), self._column(POS)
        self._tags, self._upos = self._strings(np.where(tags, tags, upos)), self._strings(upos)
        self._has_own_tag = ((tags != 0) & (tags != upos)).tolist()
        self._plain = {
            kind.field: values for kind in (LABEL, *PLAIN) if any(values := self._values(kind))
        }
        heads = self._reached(self._column(HEAD).view(np.int64))
        self._heads = np.where(self._column(DEP) != 0, heads, -1).tolist()
        # Words are found by their characters, counted on from Doc to Doc.
        places = (owners.astype(np.int64) << 32) + tokens.offsets
        distances = np.array(tokens.get(extensions.HEAD_DISTANCE, 0), np.int64)
        offsets = np.array(tokens.get(extensions.HEAD_OFFSET, 0), np.int64)
        found = np.searchsorted(places, places + distances, "right") - 1
        self._ccg_heads = np.where(distances, found, self._reached(offsets)).tolist()
        self._confidences = tokens.get(extensions.ARC_CONFIDENCE)
        self._steps = tokens.get(extensions.DERIVATION)
        self._sizes = tokens.get(extensions.FUSED)
        self._clitics, self._misc = tokens.get(extensions.CLITIC), tokens.get(extensions.MISC)

    def __iter__(self) -> Iterator[Annotation]:
        """The sentences that have words, as the components would find them."""
        return (self._of(*bounds) for bounds in pairwise(self._tokens.text.starts.tolist()))

    @classmethod
    def of_spans(cls, spans: Sequence[Span]) -> Iterator[Annotation]:
        """Each span, taken as one sentence."""
        layers = cls([cast(Doc, _Excerpt(span)) for span in spans])
        starts, words = layers._tokens.doc_starts[:-1], layers._tokens.words
        ends = starts + [len(span) for span in spans]
        for start, end in np.searchsorted(words, [starts, ends]).T.tolist():
            yield layers._of(start, end) if start < end else _empty()

    def _of(self, start: int, end: int) -> Annotation:
        def within(heads: list[int]) -> list[int | None] | None:
            return layer([h - start if start <= h < end else None for h in heads[start:end]])

        plain: dict[str, Any] = {name: layer(own[start:end]) for name, own in self._plain.items()}
        steps, upos = self._steps[start] or "", self._upos[start:end]
        if steps.count("\t ") != end - start:  # a leaf has no rule
            steps = ""
        sentence = Sentence(
            self._words[start:end],
            spaces=self._spaces[start:end],
            tags=layer(self._tags[start:end]),
            heads=within(self._heads),
            ccg_heads=within(self._ccg_heads) if steps else None,
            upos=layer(upos) if any(self._has_own_tag[start:end]) else None,
            id=self._stored(start, extensions.SENTENCE_ID) or None,
            fused=list(self._fused(start, end)) if any(self._sizes[start:end]) else [],
            comments=extensions.decoded(self._stored(start, extensions.COMMENTS)),
            **plain,
        )
        if any(misc := self._misc[start:end]):
            sentence.misc = list(map(extensions.decoded, misc))
        if any(clitics := self._clitics[start:end]):
            sentence.clitics = {word: clitic for word, clitic in enumerate(clitics) if clitic}
        conllu, opens_doc = self._stored(start, extensions.CONLLU) or "", self._opens_doc[start]
        return Annotation(sentence, steps, upos, self._confidences[start:end], conllu, opens_doc)

    def _fused(self, start: int, end: int) -> Iterator[tuple[int, int, str]]:
        tokens = self._tokens
        for word, size in enumerate(self._sizes[start:end], start):
            if size and word + size <= end:
                owner = self._owners[word]
                first = int(tokens.words[word] - tokens.doc_starts[owner])
                form = self._stored(word, extensions.WRITTEN)
                form = form or tokens.docs[owner][first : first + size].text
                yield word - start, word - start + size, form

    @cached_property
    def _spaces(self) -> list[bool]:
        """Whether white space, or the end of its Doc, follows each word."""
        offsets = self._column(IDX).view(np.int64)
        ends = offsets + [len(text or "") for text in self._strings(self._column(ORTH))]
        is_parted = (offsets[1:] != ends[:-1]) | np.array(self._opens_doc[1:], bool)
        return [*is_parted.tolist(), True]

    def _stored(self, word: int, name: str) -> Any:
        """For the extensions that few words have, and that nothing predicts."""
        data = self._tokens.docs[self._owners[word]].user_data
        return data.get(("._.", name, self._offsets[word], None))

    def _values(self, kind: Layer) -> list[str | None]:
        if kind.extension:
            return [value or None for value in self._tokens.get(kind.extension)]
        values = self._strings(self._column(IDS[kind.attribute]))
        return [*map(_as_in_ud, values)] if kind.attribute == "MORPH" else values

    def _column(self, attribute: int) -> np.ndarray:
        return self._tokens.column(attribute)[self._tokens.words]

    def _strings(self, hashes: np.ndarray) -> list[str | None]:
        keys, numbers = np.unique(hashes, return_inverse=True)
        strings = self._tokens.docs[0].vocab.strings
        return np.array([strings[key] or None for key in keys.tolist()], object)[numbers].tolist()

    def _reached(self, offsets: np.ndarray) -> np.ndarray:
        """The word that is so many tokens from each word, or -1 if that token is no word."""
        words = self._tokens.words
        numbers = np.full(self._tokens.doc_starts[-1], -1)
        numbers[words] = np.arange(len(words))
        places = words + offsets
        return np.where((places >= 0) & (places < len(numbers)), numbers[places % len(numbers)], -1)


def _empty() -> Annotation:
    return Annotation(Sentence([], spaces=[]), "", [], [], "", False)


@lru_cache(maxsize=4096)
def _as_in_ud(features: str | None) -> str | None:
    """spaCy writes `_` for no features, and puts `NumType` before `Number`, as UD does not."""
    if not features or features == "_":
        return None
    return "|".join(sorted(features.split("|"), key=str.lower))
