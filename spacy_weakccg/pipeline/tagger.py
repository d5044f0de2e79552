"""The `weak_tagger` component."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from spacy.attrs import LEMMA, POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.training import Example

from ..core.progress import logger
from ..core.table import Table, offsets_of
from ..core.text import Text
from ..documents import candidates
from ..documents.extensions import POS_CANDIDATES, RETAGGED
from ..documents.stores import Stores
from ..documents.tokens import Tokens
from ..formats.dictionaries.lookup import Lookup
from ..grammar.relations import UPOS
from ..lexicon.glosses import GlossModel
from ..lexicon.lemmas import Lemmatiser
from ..lexicon.reserve import set_aside
from ..tagging.tagger import Stages, Tagger
from ..training.entries import entries_of
from ..training.inputs import MORPHOLOGIZER
from ..training.pretrained import with_encoder_tags
from ..training.tag_map import complete_tag_map, known_upos
from ..training.tasks import Tagging, Task
from ..universal.entries import NO_ENTRIES, Entries
from .evaluation import listed_scores
from .predecessors import glosses_of
from .scorers import score
from .sequence import SequenceComponent

#: A token keeps the UPOS tags with this share of its best one's probability.
_STORED_RATIO = 0.02


class WeakTagger(SequenceComponent):
    """Sets `token.tag_`, `token.pos_` where the tags can be read as UPOS, and known lemmas."""

    kind = "weak_tagger"
    ccg = False

    def __init__(self, nlp: Language, name: str, stages: Stages, overwrite: bool) -> None:
        super().__init__(nlp, name, stages, overwrite)
        #: The UPOS tag of each of the tagger's tags, or empty if there is no telling.
        self.tag_map: dict[str, str] = {}
        self.lemmatiser = Lemmatiser({}, False)
        self.lookup: Lookup | None = None
        self.glosses: GlossModel | None = None
        #: The dictionary as the universal parser reads it.
        self.entries = NO_ENTRIES

    @property
    def tagging(self) -> Tagging:
        """What it offers the components after it."""
        return Tagging(True, bool(self.tag_map), len(self.trained.lexicon.listed_words))

    def _train(self, task: Task, rng: np.random.Generator) -> Tagger:
        data = with_encoder_tags(task.data)
        words = {word for sentence in data.sentences for word in sentence.words}
        dictionary, reserve = set_aside(data.dictionary, words)
        if reserve:
            logger.info(f"{len(reserve):,} words that the text lacks are kept for prediction")
        evidence = replace(data, dictionary=dictionary).evidence(ccg=False)
        tag_map = complete_tag_map(evidence.tags, data.tag_map)
        upos = known_upos(evidence.tags, data.tag_map) if tag_map else {}
        vectors = self._vectors(data, evidence.text)
        tagger = self.stages.fit(replace(evidence, upos=upos, reserve=reserve), rng, vectors)
        self.tag_map = tag_map and {tag: tag_map.get(tag, tag) for tag in tagger.lexicon.tags}
        affixes = tagger.lexicon.guesser.affixes
        self.lemmatiser = Lemmatiser.of(data.lemmas, bool(affixes and affixes.lists_headwords))
        if any(getattr(pipe, "kind", "") == MORPHOLOGIZER for _, pipe in self.nlp.pipeline):
            self.lemmatiser = Lemmatiser({}, False)  # that will choose them, with the tree in view
        self.lookup, self.glosses = data.lookup, data.glosses if self.tag_map else None
        self.entries = entries_of(data, upos, words) if upos else NO_ENTRIES
        return tagger

    def probabilities(self, text: Text) -> Table:
        if self.lookup:
            lexicon = self.trained.lexicon
            tags, listed = set(lexicon.tags), lexicon.listed_words
            new = (word for word in text.vocabulary if not (word in listed and word.islower()))
            for form, entries in self.lookup(new).items():
                if form not in listed and (own := tags & {entry.tag for entry in entries}):
                    lexicon.looked_up[form] = sorted(own)
        return super().probabilities(text)

    def _annotate(self, tokens: Tokens) -> None:
        tags, add = self.trained.lexicon.tags, tokens.docs[0].vocab.strings.add
        values = [(add(tag), POS_IDS[self.tag_map.get(tag, "")]) for tag in tags]
        values.append((add("_SP"), POS_IDS["SPACE" if self.tag_map else ""]))
        best = np.full(len(tokens.opens), -1)
        likely = self.probabilities(tokens.text)
        if self.glosses:
            classes = [self.tag_map[tag] for tag in tags]
            likely = self.glosses.weigh(likely, classes, glosses_of(tokens))
        best[tokens.words] = likely.best()
        new = np.array(values, np.uint64)[best]
        old = np.stack([tokens.column(TAG), tokens.column(POS)], axis=1)
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        tokens.set_columns([TAG, POS], chosen)
        if self.lemmatiser:
            self._set_lemmas(tokens, np.where(chosen[:, 0] == new[:, 0], best, -1))
        if self.tag_map:
            is_ours = self.overwrite | (old[tokens.words, 1] == 0)
            if any(corrected := tokens.get(RETAGGED)):  # those that were just replaced are void
                kept = [None if is_new else tag for is_new, tag in zip(is_ours, corrected)]
                tokens.defer([RETAGGED], lambda stores: stores.set(RETAGGED, kept))
            if not is_ours.all():  # doubts that an earlier run left still hold for its tags
                is_ours |= np.array(tokens.get(POS_CANDIDATES), bool)
            self._store_doubts(tokens, likely, is_ours)

    def _set_lemmas(self, tokens: Tokens, best: np.ndarray) -> None:
        """`best` has each token's tag, or -1 if it is not ours."""
        lexicon, text, add = self.trained.lexicon, tokens.text, tokens.docs[0].vocab.strings.add
        names = ["", *lexicon.tags]
        keys = text.words.astype(np.int64) * len(names) + best[tokens.words] + 1
        pairs, places = np.unique(keys, return_inverse=True)
        named = [
            (text.vocabulary[key // len(names)], names[key % len(names)]) for key in pairs.tolist()
        ]
        affixes = lexicon.guesser.affixes
        found = [self.lemmatiser(word, tag, self.tag_map.get(tag), affixes) for word, tag in named]
        old = tokens.column(LEMMA)
        new = np.zeros_like(old)
        new[tokens.words] = np.array([add(lemma) for lemma in found], np.uint64)[places]
        chosen = np.where((new != 0) & (self.overwrite | (old == 0)), new, old)
        tokens.set_columns([LEMMA], chosen)

    def _store_doubts(self, tokens: Tokens, likely: Table, wanted: np.ndarray) -> None:
        """For the parser, the likely UPOS tags of each wanted word."""
        number = np.array([UPOS.index(self.tag_map[tag]) for tag in self.labels])
        upos = Table.from_entries(likely.height, likely.rows, number[likely.tags], likely.weights)
        upos = upos.pruned(_STORED_RATIO)
        # The first must be the `pos_` that was set, though several tags of another may outweigh it.
        chosen = number[likely.best()]
        upos = upos.overridden(Table.from_tags(np.where(upos.best() == chosen, -1, chosen)))
        doubts = upos.take(np.flatnonzero(wanted))

        def write(stores: Stores) -> None:
            strings = np.full(len(wanted), "", object)
            strings[wanted] = candidates.encode(doubts, UPOS)
            stores.set(POS_CANDIDATES, strings.tolist())

        def preview(number: Callable[[str], int]) -> Table:
            found = candidates.as_decoded(doubts, UPOS, number)
            return found._replace(offsets=found.offsets[offsets_of(wanted)])

        tokens.defer([POS_CANDIDATES], write, preview)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        names = ["tag_acc", "pos_acc"] if self.tag_map else ["tag_acc"]
        overall = score(examples, *names)
        return overall | listed_scores(examples, self.trained.lexicon.listed_words, "tag")

    def _save(self, trained: Tagger) -> dict[str, Any]:
        return super()._save(trained) | {
            "tag_map": self.tag_map,
            "analysers": self.lookup and self.lookup.to_state(),
            "glosses": self.glosses and self.glosses.to_state(),
            "entries": self.entries.to_state(),
            "lemmas": self.lemmatiser.to_state(),
        }

    def _load(self, state: dict[str, Any]) -> Tagger:
        self.tag_map = state["tag_map"]
        self.entries = Entries.from_state(state.get("entries"))
        self.lookup = Lookup.from_state(state.get("analysers"))
        self.glosses = GlossModel.from_state(state["glosses"]) if state.get("glosses") else None
        self.lemmatiser = Lemmatiser(*state.get("lemmas", ({}, False)))  # format 1 has none
        return super()._load(state)
