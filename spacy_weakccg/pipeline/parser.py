"""The `weak_ccg_parser` component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..core.constraints import Constraints
from ..core.lazy import named
from ..core.progress import logger, section
from ..core.table import Table
from ..core.text import Text
from ..documents import candidates
from ..documents.chunks import add_noun_chunks, give_noun_chunks
from ..documents.extensions import (
    ARC_CONFIDENCE,
    CANDIDATES,
    DERIVATION,
    HEAD_DISTANCE,
    OBEYED,
    SUPERTAG,
)
from ..documents.stores import Stores
from ..documents.tokens import Tokens
from ..errors import FilePath, WeakCCGError
from ..formats.dictionary import write_dictionary
from ..grammar.derivation import Derivation, from_steps
from ..grammar.relations import LABELS, UPOS
from ..parsing.analysis import Analyser, Analysis, Outline, Request
from ..parsing.imposing import with_given
from ..parsing.search import Search
from ..parsing.training import Recipe
from ..training.tasks import ComponentSpec, Method, Task
from ..universal.sample import Induction, WeighsArcs
from . import storage
from .component import Component
from .edits import DICTIONARY, is_as_written, unused_name
from .induction import Induced
from .predecessors import glosses_of, predecessors, tagged_corpus, tagged_docs
from .scorers import score
from .sequence import SequenceComponent

#: The module and the class of each kind of saved parser.
_KINDS = {
    "plain": ("parsing.parser", "Parser"),
    "universal": ("universal.parser", "UniversalParser"),
    "joint": ("universal.joint", "JointParser"),
    "guided": ("compat.table_induction.parser", "GuidedParser"),
    "seeded": ("papers.huang.parser", "SeededParser"),
    "ngrams": ("papers.clark.ngrams", "NgramParser"),
    "reranked": ("papers.clark.coordination.reranking", "RerankedParser"),
}


class WeakParser(Component[Analyser]):
    """Sets `token.head`, `token.dep_`, `token._.ccg_head`, `token._.supertag` and `sent._.ccg`.

    It also corrects a `token.pos_` that our tagger guessed.
    """

    kind = "weak_ccg_parser"
    ccg = True

    def __init__(
        self,
        nlp: Language,
        name: str,
        recipe: Recipe,
        induction: Induction | None,
        search: Search,
        heads: str,
        spans_key: str,
        overwrite: bool,
        ngrams: Callable[[Analyser, Text, Analysis], Analyser] | None = None,
    ) -> None:
        super().__init__(nlp, name, overwrite)
        self.recipe, self.search, self.heads = recipe, search, heads
        self.induction, self.spans_key, self.ngrams = induction, spans_key, ngrams
        if heads == "ud":
            add_noun_chunks(nlp.vocab)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._trained.labels if self._trained else LABELS)

    @property
    def spec(self) -> ComponentSpec:
        return super().spec._replace(weighs_arcs=isinstance(self.induction, WeighsArcs))

    def unused_settings(self, method: Method) -> Sequence[str]:
        if method is Method.INDUCED:
            return ("rules", "expansion", "growth", "forests", "learner")
        return ("induction",) if method is Method.GIVEN else ()

    def train_early(self, task: Task, rng: np.random.Generator) -> Induced:
        """Be induced before the supertagger, which then learns from the trees."""
        with section(f"Training {self.name}"):
            induced = self._induce(task, rng)
            self._keep(induced.parser)
        return induced

    def _induce(self, task: Task, rng: np.random.Generator) -> Induced:
        assert self.induction is not None
        return Induced.of(self.induction, self.nlp, self.name, task.data, rng)

    def _train(self, task: Task, rng: np.random.Generator) -> Analyser:
        parser = self._parser(task, rng)
        if self.ngrams is None:
            return parser
        text = Text.of(sentence.words for sentence in task.data.sentences)
        docs = list(tagged_docs(self.nlp, self.name, text, supertags=True))
        request = self._request(Tokens(docs), parser)
        return self.ngrams(parser, request.text, parser.analyse(request, self.search, False))

    def _parser(self, task: Task, rng: np.random.Generator) -> Analyser:
        if task.method is Method.INDUCED:
            return self._induce(task, rng).parser
        earlier = (pipe for _, pipe in predecessors(self.nlp, self.name))
        supertaggers = [p.trained for p in earlier if isinstance(p, SequenceComponent) and p.ccg]
        parser = self.recipe.fit(task.data.evidence(ccg=True), rng, *supertaggers[-1:])
        if task.method is Method.GIVEN:
            return parser
        from ..universal.joint import JointParser

        assert isinstance(self.induction, WeighsArcs)
        sample = tagged_corpus(self.nlp, self.name, task.data)
        return JointParser.of(parser, self.induction.tuning(sample, rng)) if sample else parser

    def nbest(self, sentence: Span | Doc, n: int = 5) -> list[tuple[Derivation, float]]:
        """Up to `n` derivations of one sentence, each with its probability, the best first.

        It uses what earlier components have set, and changes nothing. A sentence that needs the
        fallback has none.
        """
        span, tokens = sentence[:], Tokens([sentence[:].doc])
        inside = np.flatnonzero((tokens.words >= span.start) & (tokens.words < span.end))
        if not 0 < len(inside) <= self.search.max_length or n < 1:
            return []
        request = self._request(tokens, self.trained, inside, is_parsed=span._.ccg is not None)
        words = request.text.sentence(0)
        ranked = self.trained.ranked(request, self.search, n)
        return [(from_steps(steps, words), probability) for steps, probability in ranked]

    def _request(
        self,
        tokens: Tokens,
        parser: Analyser,
        inside: np.ndarray | None = None,
        is_parsed: bool = False,
    ) -> Request:
        """For all the sentences; or for one that is made of the words `inside`."""
        text, upos, constraints = self._text(tokens, parser), tokens.upos, self._constraints(tokens)
        part = slice(None) if inside is None else slice(inside[0], inside[-1] + 1)
        given: list[str | None] = []
        preview = tokens.preview((SUPERTAG, CANDIDATES)) if inside is None else None
        if is_parsed:  # a supertag is then the best tree's leaf, unless it was an instruction
            tags = zip(tokens.get(SUPERTAG), tokens.get(OBEYED))
            given = [tag if obeyed else None for tag, obeyed in tags]
        elif not preview:
            given = candidates.given(tokens.given_supertags(), tokens.get(CANDIDATES, ""))
        if inside is not None:
            text = text.split(np.array([part.start, part.stop])).take(np.array([0]))
            upos, given, constraints = upos[part], given[part], constraints.take(inside)

        def decode(number: Callable[[str], int]) -> Table:
            return candidates.decode(tokens.get(CANDIDATES, "")[part], number)

        return Request(text, upos, constraints, given if any(given) else (), preview or decode)

    def _constraints(self, tokens: Tokens) -> Constraints:
        """The spans under `spans_key`, in words."""
        spans = [
            (first + span.start, first + span.end)
            for doc, first in zip(tokens.docs, tokens.doc_starts.tolist())
            if self.spans_key in doc.spans
            for span in doc.spans[self.spans_key]
        ]
        return Constraints(np.searchsorted(tokens.words, np.array(spans, np.int64).reshape(-1, 2)))

    def _annotate(self, tokens: Tokens) -> None:
        request, parser = self._request(tokens, self.trained), self.trained
        if self.heads == "ud" and hasattr(parser, "outline"):
            outline = parser.outline(request, self.search)
        else:
            outline = Outline.of(parser.analyse(request, self.search, self.heads == "ud"))
        self._store(tokens, request, outline, self.labels)

    def complete(
        self, docs: Sequence[Doc], heads: Sequence[int], labels: Sequence[str | None]
    ) -> None:
        """Parse around the words' given heads and labels; see `completion.complete`.

        Heads count through all the Docs, and -1 is not given.
        """
        tokens, given = Tokens(docs), np.array(heads, np.int64)
        request = self._request(tokens, self.trained)
        known = request.constraints._replace(heads=given if (given >= 0).any() else None)
        request = request._replace(constraints=known, labels=labels)
        found = self.trained.analyse(request, self.search, self.heads == "ud")
        found, names = with_given(found, request, self.labels)
        self._store(tokens, request, Outline.of(found), names)

    def _store(
        self, tokens: Tokens, request: Request, outline: Outline, names: Sequence[str]
    ) -> None:
        if request.given or any(tokens.get(OBEYED)):
            given = request.given or [None] * len(tokens.words)
            tokens.set(OBEYED, [int(tag is not None) for tag in given])
        self._set_dependencies(tokens, outline, names)
        if outline.upos is not None:
            tokens.correct_upos(outline.upos)
        offsets = tokens.offsets

        def write(stores: Stores) -> None:
            found = outline.finish()
            stores.set(SUPERTAG, found.supertags)
            stores.set(HEAD_DISTANCE, (offsets[found.ccg_heads] - offsets).tolist())
            stores.set_on_sentences(DERIVATION, found.derivations)
            if found.confidence is not None:
                stores.set(ARC_CONFIDENCE, found.confidence.astype(float).round(3).tolist())

        tokens.defer((SUPERTAG, HEAD_DISTANCE, DERIVATION, ARC_CONFIDENCE), write)

    def _text(self, tokens: Tokens, parser: Analyser) -> Text:
        if len(tokens.words) and tokens.upos.max() < 0:
            if not parser.reads_pos:
                return tokens.text
            raise WeakCCGError(
                f"'{self.name}' was induced from parts of speech, so it needs token.pos_. Keep a "
                "tagger before it in the pipeline."
            )
        upos = np.where(tokens.upos < 0, UPOS.index("X"), tokens.uncorrected_upos).astype(np.int32)
        pos = Text(UPOS, upos, tokens.text.starts)
        beliefs, is_open = tokens.upos_probabilities, tokens.is_guessed
        text = replace(tokens.text, pos=pos, beliefs=beliefs, is_open=is_open)
        return replace(text, glosses=text.layer(glosses_of(tokens)), tags=tokens.tagged_text.pos)

    def _set_dependencies(self, tokens: Tokens, found: Outline, names: Sequence[str]) -> None:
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
        strings = tokens.docs[0].vocab.strings  # a sourced component's own are its source's
        hashes = np.array([strings.add(label) for label in names], np.uint64)
        values = np.stack([(heads - positions).view(np.uint64), hashes[labels]], axis=1)
        if not self.overwrite and tokens.column(DEP).any():
            old = np.stack([tokens.column(HEAD), tokens.column(DEP)], axis=1)
            is_parsed = np.bincount(sentences, old[:, 1] == 0)[sentences] == 0
            values[is_parsed] = old[is_parsed]
        tokens.set_columns([HEAD, DEP], values)
        if self.heads == "ud":
            give_noun_chunks(tokens.docs)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score(examples, "supertag_acc", "ccg_uas", "dep_uas", "dep_las", "conll_las")

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        """Also writes the dictionary that it was trained on, which may be grown or induced."""
        file = Path(path) / DICTIONARY
        if is_edited(Path(path)):
            kept = file.rename(unused_name(file, "edited"))
            logger.warning(f"Your edited {DICTIONARY} is now {kept}")
        file.unlink(missing_ok=True)
        super().to_disk(path, exclude=exclude)
        if self._trained is not None and (entries := self.trained.dictionary()):
            write_dictionary(file, entries)

    def _save(self, trained: Analyser) -> dict[str, Any]:
        return trained.to_state()

    def _load(self, state: dict[str, Any]) -> Analyser:
        return _parser_of(state)


def is_edited(folder: Path) -> bool:
    """Whether a saved parser's folder has a dictionary other than the one that was written."""
    file, model = folder / DICTIONARY, folder / "model"
    if not file.is_file():
        return False
    try:
        state = storage.unpack(WeakParser.kind, model.read_bytes(), str(model))
    except (OSError, WeakCCGError):  # with no model to compare it with, it may be
        return True
    return state is None or not is_as_written(file, _parser_of(state).dictionary())


def _parser_of(state: dict[str, Any]) -> Analyser:
    if state["kind"] in ("ngrams", "reranked"):
        state = state | {"parser": _parser_of(state["parser"])}
    return named(*_KINDS[state["kind"]]).from_state(state)
