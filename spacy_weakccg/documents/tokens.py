"""A batch of Docs as one `Text`: the place where strings become integers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from spacy.attrs import DEP, HEAD, IDX, LEMMA, MORPH, ORTH, POS, SENT_START, SPACY, TAG
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import Doc

from ..core.table import Table, offsets_of, owners_of
from ..core.text import Text
from ..grammar.relations import UPOS
from ..segmenting.sentences import SentenceModel
from . import candidates
from .extensions import CLITIC, HEAD_DISTANCE, OBEYED, POS_CANDIDATES, RETAGGED, SUPERTAG, WORD
from .stores import Places
from .words import Extensions

# As plain integers, which spaCy reads several times faster than its own enumeration.
_COLUMNS = [int(name) for name in (ORTH, SENT_START, IDX, TAG, POS, DEP)]
_RARER_COLUMNS = [int(name) for name in (HEAD, LEMMA, MORPH, SPACY)]
_UNTAUGHT = SentenceModel()
_UPOS_NUMBERS = {tag: number for number, tag in enumerate(UPOS)}
_POS_IDS = np.array([POS_IDS[tag] for tag in UPOS], np.uint64)
_POS_INDEX = np.full(max(POS_IDS.values()) + 1, -1, np.int32)
_POS_INDEX[_POS_IDS] = np.arange(len(UPOS))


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
        self.opens = self._boundaries(vocabulary, types)
        sentences = np.cumsum(self.opens)[self.words]
        starts = np.append(np.flatnonzero(np.diff(sentences, prepend=0)), len(self.words))
        counts = np.diff(np.searchsorted(self.words, self.doc_starts))
        numbers = types[self.words].astype(np.int32)
        lengths = np.fromiter(map(len, vocabulary), int, len(vocabulary))[numbers]
        #: Each word's character offset in its Doc.
        self.offsets = self.column(IDX).view(np.int64)[self.words]
        places = Places(*(part.tolist() for part in (counts, self.offsets, lengths, starts[:-1])))
        self._extensions = own = Extensions([doc.user_data for doc in docs], places)
        self.get, self.set, self.defer, self.preview = own.get, own.set, own.defer, own.preview
        #: The words as a treebank writes them. Those of a multiword token may differ from its text.
        self.forms = _respelt(Text(vocabulary, numbers, starts), self.get(WORD))
        #: The words as a dictionary lists them, where the clitic `=at` is not the word `at`.
        self.text = _respelt(self.forms, self.get(CLITIC))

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
    def _guesses(self) -> tuple[Table, np.ndarray]:
        """Our tagger's candidates, and each word's best, or -1 if its `pos_` is another's."""
        decode = self.preview([POS_CANDIDATES])
        decode = decode or partial(candidates.decode, self.get(POS_CANDIDATES, ""))
        likely = decode(_UPOS_NUMBERS.__getitem__)
        first = np.where(likely.lengths > 0, np.append(likely.tags, -1)[likely.offsets[:-1]], -1)
        written = first
        if any(corrected := self.get(RETAGGED)):
            written = np.array([*map(_UPOS_NUMBERS.get, corrected, first.tolist())])
        return likely, np.where(written == self.upos, first, -1)

    @cached_property
    def is_guessed(self) -> np.ndarray:
        """Whether each word's `pos_` is as our tagger or parser left it, and so was not given."""
        return self._guesses[1] >= 0

    @cached_property
    def uncorrected_upos(self) -> np.ndarray:
        """`upos`, as it was before our parser corrected any."""
        return np.where(self.is_guessed, self._guesses[1], self.upos)

    @cached_property
    def upos_probabilities(self) -> np.ndarray:
        """float32[words, UPOS]: our tagger's, unless someone has since set another `pos_`."""
        likely = self._guesses[0]
        guessed = likely.keep(self.is_guessed[likely.rows]).normalised()
        certain = Table.from_tags(np.where(self.upos < 0, UPOS.index("X"), self.upos))
        return certain.overridden(guessed).dense(len(UPOS))

    def correct_upos(self, upos: np.ndarray) -> None:
        """Set the `pos_` of the words where it `is_guessed`, so that a later run can tell."""
        if not (is_changed := self.is_guessed & (upos != self.upos)).any():
            return
        column = self.column(POS).copy()
        column[self.words[is_changed]] = _POS_IDS[upos[is_changed]]
        self.set_columns([POS], column[:, None])
        names = np.array(self.get(RETAGGED), object)
        names[is_changed] = np.array(UPOS, object)[upos[is_changed]]
        self.defer([RETAGGED], lambda stores: stores.set(RETAGGED, names.tolist()))

    def given_supertags(self) -> list[str | None]:
        """Each word's supertag, unless it is a leaf that a parser chose on an earlier run."""
        tags, parsed = self.get(SUPERTAG), self._extensions.predicted(HEAD_DISTANCE)
        if parsed is None:
            return tags
        words = zip(tags, self._extensions.predicted(SUPERTAG) or tags, parsed, self.get(OBEYED))
        return [
            tag if tag != leaf or head is None or obeyed else None
            for tag, leaf, head, obeyed in words
        ]

    def _boundaries(self, vocabulary: list[str], types: np.ndarray) -> np.ndarray:
        """Boundaries that are set stay. The others are found as a tokenizer of ours would."""
        given = self.column(SENT_START).view(np.int64)
        opens = given == 1
        opens[self.doc_starts[:-1][np.diff(self.doc_starts) > 0]] = True
        undecided = (given == 0) & ~opens
        for doc in np.unique(owners_of(self.doc_starts, np.flatnonzero(undecided))).tolist():
            part = slice(*self.doc_starts[doc : doc + 2])
            words = list(map(vocabulary.__getitem__, types[part].tolist()))
            starts = _UNTAUGHT.starts(words, self.column(SPACY)[part].tolist())
            opens[part] |= undecided[part] & starts
        return opens

    def set_columns(self, attributes: Sequence[int], values: np.ndarray) -> None:
        """Write spaCy's attributes from uint64[tokens, attributes]."""
        numbers = [int(attribute) for attribute in attributes]
        for doc, (start, end) in zip(self.docs, pairwise(self.doc_starts.tolist())):
            if end > start:
                doc.from_array(numbers, values[start:end])


def _respelt(text: Text, spellings: Sequence[str | None]) -> Text:
    if not any(spellings):
        return text
    changed = {i: word for i, word in enumerate(spellings) if word}
    new, numbers = Text.of([[*changed.values()]], text.vocabulary), text.words.copy()
    numbers[list(changed)] = new.words
    return Text(new.vocabulary, numbers, text.starts)
