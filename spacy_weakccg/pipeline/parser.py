"""The `weak_ccg_parser` component."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any, Self

import numpy as np
from spacy.attrs import DEP, HEAD, POS
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.training import Example

from ..grammar.relations import LABELS, UPOS
from ..lexicon.evidence import Dictionary, WordFeatures
from ..parsing.heads import Dependencies, dependencies
from ..parsing.parser import Parser, Search
from ..parsing.training import Recipe
from ..table import Table
from . import candidates
from .component import Component, FilePath, GetExamples
from .corpus import Annotated, Raw, read_tagged, tagged_lists
from .extensions import CANDIDATES, DERIVATION, HEAD_OFFSET, SUPERTAG
from .scorers import score
from .supertagger import WeakSupertagger
from .tokens import Tokens

#: From spaCy's number for a part of speech to its index in UPOS, or -1.
_POS_INDEX = np.full(max(POS_IDS.values()) + 1, -1)
_POS_INDEX[[POS_IDS[tag] for tag in UPOS]] = np.arange(len(UPOS))


class WeakParser(Component[Parser]):
    """Sets `token.head`, `token.dep_`, `token._.ccg_head`, `token._.supertag` and `sent._.ccg`."""

    kind = "weak_ccg_parser"
    ccg = True

    def __init__(
        self, nlp: Language, name: str, recipe: Recipe, search: Search, heads: str, overwrite: bool
    ) -> None:
        super().__init__(nlp, name, overwrite)
        self.recipe, self.search, self.heads = recipe, search, heads

    @property
    def labels(self) -> tuple[str, ...]:
        return LABELS

    def fit(
        self,
        raw: Raw,
        dictionary: Dictionary | None = None,
        *,
        tagged: Annotated = (),
        word_features: WordFeatures | None = None,
        seed: int = 0,
    ) -> Self:
        """Learn from text and a mapping from each listed word to its categories."""
        evidence = self._evidence(
            raw, dictionary, tagged_lists(tagged, lambda token: token._.supertag), word_features
        )
        supertaggers = [p.trained for _, p in self._earlier() if isinstance(p, WeakSupertagger)]
        self._trained = self.recipe.fit(evidence, np.random.default_rng(seed), *supertaggers[-1:])
        return self

    def initialize(
        self,
        get_examples: GetExamples,
        *,
        nlp: Language | None = None,
        raw: FilePath | None = None,
        dictionary: FilePath | None = None,
        tagged: FilePath | None = None,
        fst: FilePath | None = None,
        external_dict: FilePath | None = None,
        tokenized: bool = False,
        encoding: str | None = None,
        seed: int | None = None,
    ) -> None:
        """Read the files and call `fit`."""
        annotated = read_tagged(tagged, self.ccg, encoding) if tagged else []
        arguments = self._files(
            get_examples, raw=raw, dictionary=dictionary, tokenized=tokenized, encoding=encoding,
            fst=fst, external_dict=external_dict, seed=seed, annotated=annotated,
        )  # fmt: skip
        if arguments:
            self.fit(
                **arguments,
                tagged=[list(zip(s.words, s.supertags or repeat(None))) for s in annotated],
            )

    def _annotate(self, tokens: Tokens) -> None:
        parser = self.trained
        trees = parser.parse(tokens.text, self._candidates(tokens), self.search)
        pos = _POS_INDEX[tokens.column(POS)[tokens.words]]
        found = dependencies(trees, parser.readings, pos, self.heads == "ud")
        tokens.set(SUPERTAG, parser.spellings[found.categories].tolist())
        tokens.set(HEAD_OFFSET, (tokens.words[found.ccg_heads] - tokens.words).tolist())
        tokens.set_on_sentences(DERIVATION, parser.strings(trees))
        self._set_dependencies(tokens, found)

    def _candidates(self, tokens: Tokens) -> Table:
        """The supertagger's; or the one supertag that someone else set; or our own lexicon's."""
        parser = self.trained
        table = candidates.decode([text or "" for text in tokens.get(CANDIDATES)], parser.number)
        given = np.fromiter(map(parser.number, tokens.get(SUPERTAG)), np.int32)
        # Probabilities are stored rounded, so the supertagger's choice may tie with another.
        chosen = table.rescaled().keep(table.tags == given[table.rows])
        given[chosen.rows[chosen.weights == 1]] = -1
        if (given >= 0).any():
            table = table.overridden(Table.from_tags(given))
        if not table.lengths.all():
            table = parser.own_candidates(tokens.text).overridden(table)
        return table

    def _set_dependencies(self, tokens: Tokens, found: Dependencies) -> None:
        size = len(tokens.opens)
        positions, sentences = np.arange(size), np.cumsum(tokens.opens)
        # White space depends on the word before it in its sentence, or else on the one after.
        heads = np.flatnonzero(tokens.opens)[sentences - 1]
        if len(tokens.words):
            after = np.searchsorted(tokens.words, positions)
            for side in (np.minimum(after, len(tokens.words) - 1), np.maximum(after - 1, 0)):
                neighbours = tokens.words[side]
                heads = np.where(sentences[neighbours] == sentences, neighbours, heads)
        labels = np.where(heads == positions, LABELS.index("ROOT"), LABELS.index("dep"))
        heads[tokens.words], labels[tokens.words] = tokens.words[found.heads], found.labels
        hashes = np.array([self.vocab.strings.add(label) for label in LABELS], np.uint64)
        values = np.stack([(heads - positions).view(np.uint64), hashes[labels]], axis=1)
        if not self.overwrite:
            old = np.stack([tokens.column(HEAD), tokens.column(DEP)], axis=1)
            is_parsed = np.bincount(sentences, old[:, 1] == 0)[sentences] == 0
            values[is_parsed] = old[is_parsed]
        for doc, part in tokens.per_doc(values):
            doc.from_array([HEAD, DEP], part)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score(examples, "supertag_acc", "ccg_uas", "dep_uas", "dep_las")

    def _save(self, trained: Parser) -> dict[str, Any]:
        return trained.to_state()

    def _load(self, state: dict[str, Any]) -> Parser:
        return Parser.from_state(state)
