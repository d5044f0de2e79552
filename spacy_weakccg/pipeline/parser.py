"""The `weak_ccg_parser` component."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD, POS
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..constraints import Constraints
from ..formats.dictionary import write_dictionary
from ..grammar.derivation import Derivation, from_steps
from ..grammar.relations import LABELS, UPOS
from ..lexicon.text import Text
from ..parsing.heads import Dependencies, dependencies
from ..parsing.parser import Parser
from ..parsing.search import Search
from ..parsing.training import Recipe
from ..table import Table
from . import candidates
from .component import Component, FilePath
from .data import Data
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
        self,
        nlp: Language,
        name: str,
        recipe: Recipe,
        search: Search,
        heads: str,
        spans_key: str,
        overwrite: bool,
    ) -> None:
        super().__init__(nlp, name, overwrite)
        self.recipe, self.search, self.heads = recipe, search, heads
        self.spans_key = spans_key

    @property
    def labels(self) -> tuple[str, ...]:
        return LABELS

    def _train(self, data: Data, rng: np.random.Generator) -> Parser:
        supertaggers = [p.trained for _, p in self._earlier() if isinstance(p, WeakSupertagger)]
        return self.recipe.fit(data.evidence(ccg=True), rng, *supertaggers[-1:])

    def nbest(self, sentence: Span | Doc, n: int = 5) -> list[tuple[Derivation, float]]:
        """Up to `n` derivations of one sentence, each with its probability, the best first.

        It uses what earlier components have set, and changes nothing. A sentence that needs the
        fallback has none.
        """
        span, tokens = sentence[:], Tokens([sentence[:].doc])
        inside = np.flatnonzero((tokens.words >= span.start) & (tokens.words < span.end))
        if not 0 < len(inside) <= self.search.max_length or n < 1:
            return []
        text = Text(tokens.text.vocabulary, tokens.text.words[inside], np.array([0, len(inside)]))
        # Once parsed, a token's supertag is the best tree's leaf, and no longer an instruction.
        is_parsed = span._.ccg is not None
        candidates = self._candidates(tokens, obey=not is_parsed).take(inside)
        constraints = self._constraints(tokens).take(inside)
        return [
            (
                from_steps(self.trained.strings(trees)[0], text.sentence(0)),
                float(trees.confidence[0]),
            )
            for trees in self.trained.nbest(text, candidates, self.search, constraints, n)
        ]

    def _constraints(self, tokens: Tokens) -> Constraints:
        """The spans under `spans_key`, in words."""
        spans = [
            (first + span.start, first + span.end)
            for doc, first in zip(tokens.docs, tokens.doc_starts.tolist())
            for span in doc.spans.get(self.spans_key, ())
        ]
        return Constraints(np.searchsorted(tokens.words, np.array(spans, np.int64).reshape(-1, 2)))

    def _annotate(self, tokens: Tokens) -> None:
        parser = self.trained
        trees = parser.parse(
            tokens.text, self._candidates(tokens), self.search, self._constraints(tokens)
        )
        pos = _POS_INDEX[tokens.column(POS)[tokens.words]]
        found = dependencies(trees, parser.readings, pos, self.heads == "ud")
        tokens.set(SUPERTAG, parser.spellings[found.categories].tolist())
        tokens.set(HEAD_OFFSET, (tokens.words[found.ccg_heads] - tokens.words).tolist())
        tokens.set_on_sentences(DERIVATION, parser.strings(trees))
        self._set_dependencies(tokens, found)

    def _candidates(self, tokens: Tokens, obey: bool = True) -> Table:
        """The supertagger's; or the one supertag that someone else set; or our own lexicon's."""
        parser = self.trained
        table = candidates.decode([text or "" for text in tokens.get(CANDIDATES)], parser.number)
        given = np.fromiter(map(parser.number, tokens.get(SUPERTAG)), np.int32)
        # Probabilities are stored rounded, so the supertagger's choice may tie with another.
        chosen = table.rescaled().keep(table.tags == given[table.rows])
        given[chosen.rows[chosen.weights == 1]] = -1
        if obey and (given >= 0).any():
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

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        """Also writes the dictionary that it was trained on, with whatever `growth` added."""
        super().to_disk(path, exclude=exclude)
        file = Path(path) / "dictionary.tsv"
        file.unlink(missing_ok=True)
        if self._trained is not None and (lexicon := self.trained.lexicon).listed:
            rows = zip(lexicon.words, map(lexicon.entries.row, range(lexicon.listed)))
            write_dictionary(
                file, {word: {lexicon.tags[t]: n for t, n in row.items()} for word, row in rows}
            )

    def _save(self, trained: Parser) -> dict[str, Any]:
        return trained.to_state()

    def _load(self, state: dict[str, Any]) -> Parser:
        return Parser.from_state(state)
