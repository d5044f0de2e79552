"""A batch of Docs as one `Text`: the place where strings become integers."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD, IDX, LEMMA, ORTH, POS, SENT_START, TAG
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from ..core.table import Table, offsets_of
from ..core.text import Text, is_punctuation_mark
from ..grammar.relations import UPOS
from . import candidates, deferred
from .extensions import DEFERRED, POS_CANDIDATES, WORD
from .stores import Places, Stores

# As plain integers, which spaCy reads several times faster than its own enumeration.
_COLUMNS = [int(name) for name in (ORTH, SENT_START, IDX, TAG, POS, DEP)]
_RARER_COLUMNS = [int(HEAD), int(LEMMA)]
_FINAL = frozenset(Sentencizer.default_punct_chars)
_OPENING = frozenset("([{“‘«„¿¡")
_UPOS_NUMBERS = {tag: number for number, tag in enumerate(UPOS)}
_POS_INDEX = np.full(max(POS_IDS.values()) + 1, -1, np.int32)
_POS_INDEX[[POS_IDS[tag] for tag in UPOS]] = np.arange(len(UPOS))


class Tokens:
    """The tokens of some Docs, end to end. Those that are not white space are its *words*."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.docs = docs
        self.doc_starts = offsets_of(map(len, docs))
        self._columns: dict[int, np.ndarray] = {}
        hashes, types = np.unique(self.column(ORTH), return_inverse=True)
        vocabulary = list(map(docs[0].vocab.strings.__getitem__, hashes.tolist()))
        is_word = ~np.fromiter(map(str.isspace, vocabulary), bool, len(vocabulary))[types]
        #: The token that each word is.
        self.words = np.flatnonzero(is_word)
        #: Whether each token opens a sentence.
        self.opens = self._boundaries(vocabulary, types, is_word)
        sentences = np.cumsum(self.opens)[self.words]
        starts = np.append(np.flatnonzero(np.diff(sentences, prepend=0)), len(self.words))
        counts = np.diff(np.searchsorted(self.words, self.doc_starts))
        self._places = Places(counts, self.column(IDX)[self.words].tolist(), starts[:-1])
        numbers = types[self.words].astype(np.int32)
        if any(own := self.get(WORD)):  # the parts of a multiword token may be spelt otherwise
            parts = [i for i, word in enumerate(own) if word]
            respelt = Text.of([[own[i] for i in parts]], vocabulary)
            vocabulary, numbers[parts] = list(respelt.vocabulary), respelt.words
        self.text = Text(vocabulary, numbers, starts)

    def column(self, attribute: int) -> np.ndarray:
        """One of spaCy's attributes, for each token."""
        if attribute not in self._columns:
            names = _COLUMNS if attribute in _COLUMNS else _RARER_COLUMNS
            values = np.concatenate([doc.to_array(names) for doc in self.docs])
            self._columns |= zip(names, values.T)
        return self._columns[attribute]

    @cached_property
    def tagged_text(self) -> Text:
        """The text with each word's `tag_`, or else its `pos_`."""
        tags = np.where(self.column(TAG), self.column(TAG), self.column(POS))[self.words]
        hashes, numbers = np.unique(tags, return_inverse=True)
        names = [self.docs[0].vocab.strings[key] for key in hashes.tolist()]
        return replace(self.text, pos=Text(names, numbers.astype(np.int32), self.text.starts))

    @cached_property
    def upos(self) -> np.ndarray:
        """Each word's `pos_` as an index into UPOS, or -1."""
        return _POS_INDEX[self.column(POS)[self.words]]

    @cached_property
    def upos_probabilities(self) -> np.ndarray:
        """float32[words, UPOS]: our tagger's, unless someone has since set another `pos_`."""
        decode = self.preview([POS_CANDIDATES])
        decode = decode or partial(candidates.decode, self.get(POS_CANDIDATES, ""))
        likely = decode(_UPOS_NUMBERS.__getitem__)
        first = np.append(likely.tags, -1)[likely.offsets[:-1]]
        doubted = likely.keep((first == self.upos)[likely.rows]).normalised()
        certain = Table.from_tags(np.where(self.upos < 0, UPOS.index("X"), self.upos))
        return certain.overridden(doubted).dense(len(UPOS))

    def _boundaries(
        self, vocabulary: list[str], types: np.ndarray, is_word: np.ndarray
    ) -> np.ndarray:
        """Boundaries that are set stay. Otherwise a sentence ends with its final punctuation."""
        given = self.column(SENT_START).view(np.int64)
        opens = given == 1
        opens[self.doc_starts[:-1][np.diff(self.doc_starts) > 0]] = True
        undecided = (given == 0) & ~opens
        if undecided.any():
            final = np.array([_FINAL.issuperset(w) or "\n\n" in w for w in vocabulary], bool)[types]
            marks = [is_punctuation_mark(word) and word not in _OPENING for word in vocabulary]
            can_open = is_word & ~np.array(marks, bool)[types] & ~final
            # A straight quote opens the next sentence if a space parts it from the last.
            offsets = self.column(IDX).view(np.int64)
            ends = offsets + np.array([len(word) for word in vocabulary])[types]
            is_quote = np.array([word in "\"'" for word in vocabulary], bool)[types]
            can_open[1:-1] |= (
                is_quote[1:-1] & (offsets[1:-1] > ends[:-2]) & (offsets[2:] == ends[1:-1])
            )
            positions = np.arange(len(types))
            last_final = np.maximum.accumulate(np.where(final, positions, -1))
            last_word = np.maximum.accumulate(np.where(can_open | opens, positions, -1))
            opens[1:] |= (undecided & can_open)[1:] & (last_final > last_word)[:-1]
        return opens

    def set_columns(self, attributes: Sequence[int], values: np.ndarray) -> None:
        """Write spaCy's attributes from uint64[tokens, attributes]."""
        numbers = [int(attribute) for attribute in attributes]
        for doc, (start, end) in zip(self.docs, pairwise(self.doc_starts.tolist())):
            if end > start:
                doc.from_array(numbers, values[start:end])

    def get(self, name: str, default: Any = None) -> list[Any]:
        """A stored extension of each word."""
        return Stores(self._places, self._settled).get(name, default)

    def set(self, name: str, values: Iterable[Any]) -> None:
        """Store an extension on each word."""
        Stores(self._places, self._settled).set(name, values)

    def defer(
        self, names: Collection[str], write: Callable[[Stores], None], preview: Any = None
    ) -> None:
        """Have `write` store these extensions once they are wanted. It must not hold the Docs."""
        places = self._places

        def checked(other: Places) -> Any:
            is_same = other.offsets == places.offsets and np.array_equal(
                other.counts, places.counts
            )
            return preview if is_same else None  # a component between may have retokenised

        deferred.defer(self.docs, names, lambda of_docs: write(Stores(places, of_docs)), checked)

    def preview(self, names: Collection[str]) -> Any:
        """What was deferred with these extensions, if they are untouched since; otherwise None."""
        checked = deferred.preview_of(self.docs, names)
        return checked and checked(self._places)

    def _settled(self, name: str) -> list[deferred.Store]:
        stores = [doc.user_data for doc in self.docs]
        for store in stores if name in DEFERRED else ():
            deferred.settle(store, name)
        return stores
