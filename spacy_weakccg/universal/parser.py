"""A parser that chooses a labelled dependency tree, and reads the CCG derivation off it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, ClassVar

import numpy as np

from ..core.constraints import Constraints
from ..core.table import owners_of
from ..core.text import Text, normalise
from ..grammar.category import parse_category
from ..grammar.derivation import from_steps
from ..grammar.relations import LABELS
from ..lexicon.lexicon import Lexicon
from ..parsing.analysis import Analysis, Outline, Request
from ..parsing.grammar import square_offsets
from ..parsing.search import MAX_WIDTH, Search, check_sizes
from .chart import chart_of, squares_of
from .derivations import LabelledTrees, derive
from .dictionary import Entries
from .eisner import best_heads, tree_probabilities
from .kbest import ranked_trees
from .model import DependencyModel, Reading
from .pieces import batches, joined, pieces_of

#: For each token that the user has constrained, the weight of each category that it may have.
_Allowed = Mapping[int, Mapping[str, float]]

#: So many trees are tried for each that is wanted, since several may share a derivation.
_TRIES = 20
#: The least probability of a tree. A confidence of 0 would mark it as a fallback.
_LEAST = 1e-300
_ROOT, _DEP = LABELS.index("ROOT"), LABELS.index("dep")


@dataclass(frozen=True)
class UniversalParser:
    """Where the user's categories or brackets forbid that derivation, CKY weighs the arcs."""

    reads_pos: ClassVar[bool] = True

    model: DependencyModel
    lexicon: Lexicon
    #: For each of UPOS, the categories that CKY may choose from. With none, CKY is never run.
    by_pos: Sequence[Mapping[str, float]]
    #: The entries that the user wrote.
    fixed: Entries
    #: The pronouns that are not relative, in lower case.
    personal: Sequence[str]

    @property
    def labels(self) -> Sequence[str]:
        return self.model.labels

    def dictionary(self) -> dict[str, dict[str, float]]:
        return self.lexicon.dictionary()

    def are_personal(self, text: Text) -> np.ndarray:
        """Whether each token is one of `personal`."""
        personal, (words, tokens) = set(self.personal), np.unique(text.words, return_inverse=True)
        forms = (normalise(text.vocabulary[word]).lower() for word in words.tolist())
        return np.array([form in personal for form in forms], bool)[tokens]

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        found = self.outline(request, search).finish()
        return found if ud else _with_ccg_heads(found)

    def outline(self, request: Request, search: Search) -> Outline:
        """In UD's convention. Only the user's categories and brackets need derivations at once."""
        pieces, parts = pieces_of(request.text, request.constraints.brackets), list[Outline]()
        for sentences in batches(pieces):
            tokens, text = pieces.tokens_of(sentences), pieces.take(sentences)
            constraints = request.constraints.take(tokens)
            run = slice(tokens[0], tokens[-1] + 1)
            allowed = self._allowed(text, request.given[run])
            reading = self.model.read(text).constrained(constraints)
            reading = reading.with_labels(request.labels[run])
            if allowed or len(constraints.brackets):
                found = self._fitted(reading, *reading.best(), allowed, constraints, search)
                parts.append(Outline.of(found))
            else:
                heads = best_heads(reading.arcs, text.starts)
                labels, confidence = reading.labelled(heads)
                finish = partial(
                    self._derived, reading.text, reading.arcs, heads, labels, confidence
                )
                parts.append(Outline(heads, labels, finish, reading.text.upos))
        return joined(parts, pieces.starts, request.text.starts)

    def _derived(
        self,
        text: Text,
        arcs: np.ndarray,
        heads: np.ndarray,
        labels: np.ndarray,
        confidence: np.ndarray,
    ) -> Analysis:
        trees = LabelledTrees(text.starts, text.upos, heads, labels, self.labels)
        supertags, ccg_heads, steps = derive(trees, None, self.are_personal(text))
        probabilities = tree_probabilities(arcs, text.starts, heads)
        derivations = [f"{p:.3g}{own}" for p, own in zip(probabilities.tolist(), steps)]
        return Analysis(supertags, ccg_heads, heads, labels, derivations, confidence)

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        """No two have the same dependencies, whether UD's or CCG's."""
        check_sizes(MAX_WIDTH, nbest=[n])
        found: list[tuple[str, float]] = []
        seen: set[tuple[str, bytes]] = set()
        for tree, probability in islice(self._alternatives(request, search), _TRIES * n):
            keys = {("ud", tree.heads.tobytes()), ("ccg", tree.ccg_heads.tobytes())}
            if _is_fallback(tree.derivations[0]):
                if not found:
                    break
            elif not keys & seen and (not found or probability <= found[0][1]):
                seen |= keys
                found.append((tree.derivations[0], probability))
                if len(found) == n:
                    break
        return sorted(found, key=lambda pair: -pair[1])

    def _alternatives(self, request: Request, search: Search) -> Iterator[tuple[Analysis, float]]:
        """What `analyse` gives, and then what each tree in turn becomes, with its probability."""
        text, constraints = request.text, request.constraints
        allowed = self._allowed(text, request.given)
        reading = self.model.read(text).constrained(constraints)
        best, top = reading.best()
        tree = self._fitted(reading, best, top, allowed, constraints, search)
        yield tree, _probabilities(reading, tree.heads, best, top).item()
        for heads, _ in ranked_trees(reading.arcs.reshape(len(best) + 1, -1)):
            probability = _probabilities(reading, heads, best, top)
            tree = self._fitted(reading, heads, probability, allowed, constraints, search, True)
            yield tree, _probabilities(reading, tree.heads, best, top).item()

    def _allowed(self, text: Text, given: Sequence[str | None]) -> _Allowed:
        allowed: dict[int, Mapping[str, float]] = {}
        for token, word in enumerate(text.words.tolist() if self.fixed else ()):
            form = normalise(text.vocabulary[word])
            if entry := self.fixed.get(form) or self.fixed.get(form.lower()):
                allowed[token] = entry
        return allowed | {token: {tag: 1.0} for token, tag in enumerate(given) if tag}

    def _fitted(
        self,
        reading: Reading,
        heads: np.ndarray,
        probabilities: np.ndarray,
        allowed: _Allowed,
        constraints: Constraints,
        search: Search,
        keep_heads: bool = False,
    ) -> Analysis:
        """The derivations of these trees; or where those are ruled out, the best that are not."""
        text, brackets = reading.text, constraints.brackets
        labels, confidence = reading.labelled(heads)
        trees = LabelledTrees(text.starts, text.upos, heads, labels, self.labels)
        supertags, ccg_heads, steps = derive(trees, brackets, self.are_personal(text))
        conflicts = [t for t, tags in allowed.items() if not _spelling(supertags[t], tags)]
        again = np.union1d(
            owners_of(text.starts, np.array(conflicts, np.int64)), _crossing(steps, text, brackets)
        )
        if len(again) and self.by_pos:
            guide = reading.constrained(Constraints(heads=heads)) if keep_heads else reading
            found = self._parse_again(guide, again, supertags, allowed, constraints, search)
            tokens, first = text.tokens_of(again), heads
            heads = heads.copy()
            heads[tokens], ccg_heads[tokens] = tokens[found.heads], tokens[found.ccg_heads]
            labels, confidence = reading.labelled(heads)
            probabilities = _probabilities(reading, heads, first, probabilities)
            for token, tag in zip(tokens.tolist(), found.supertags):
                supertags[token] = tag
            for sentence, derivation in zip(again.tolist(), found.derivations):
                steps[sentence] = derivation[derivation.index("\t") :]
                probabilities[sentence] *= not _is_fallback(derivation)
        for token, tags in allowed.items():
            supertags[token] = _spelling(supertags[token], tags) or supertags[token]
        derivations = [f"{p:.3g}{own}" for p, own in zip(probabilities.tolist(), steps)]
        return Analysis(supertags, ccg_heads, heads, labels, derivations, confidence, text.upos)

    def _parse_again(
        self,
        reading: Reading,
        sentences: np.ndarray,
        supertags: list[str],
        allowed: _Allowed,
        constraints: Constraints,
        search: Search,
    ) -> Analysis:
        """By CKY, in which the free words would rather keep their `supertags`."""
        tokens, text = reading.text.tokens_of(sentences), reading.text.take(sentences)
        own = [allowed.get(token, {}) for token in tokens.tolist()]
        tags = {tag for row in (*self.by_pos, *self.fixed.values(), *own) for tag in row}
        chart = chart_of(tuple(sorted(tags)))
        derived = chart.table([{supertags[token]: 1.0} for token in tokens.tolist()])
        free = chart.table(self.by_pos).take(text.upos).plus(derived)
        candidates = free.overridden(chart.table(own).in_equal_shares())
        arcs = squares_of(reading.arcs, reading.text.starts, sentences)
        return chart.parse(text, candidates, arcs, constraints.take(tokens).brackets, search)

    def to_state(self) -> dict[str, Any]:
        return {
            "kind": "universal",
            "model": self.model.to_state(),
            "lexicon": self.lexicon.to_state(),
            "by_pos": [list(row.items()) for row in self.by_pos],
            "fixed": [[word, list(entry.items())] for word, entry in self.fixed.items()],
            "personal": list(self.personal),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "UniversalParser":
        return cls(
            DependencyModel.from_state(state["model"]),
            Lexicon.from_state(state["lexicon"]),
            [dict(row) for row in state["by_pos"]],
            {word: dict(entry) for word, entry in state["fixed"]},
            state["personal"],
        )


def _spelling(tag: str, allowed: Mapping[str, float]) -> str | None:
    """How the user wrote this category, if they allow it."""
    category = parse_category(tag)
    return next((own for own in allowed if parse_category(own) == category), None)


def _is_fallback(derivation: str) -> bool:
    return derivation.startswith("0\t")


def _crossing(steps: Sequence[str], text: Text, brackets: np.ndarray) -> np.ndarray:
    """The sentences in which a constituent crosses a bracket."""
    owners, found = owners_of(text.starts, brackets[:, 0]), []
    for sentence in np.unique(owners[owners < len(text)]).tolist():
        derivation = from_steps("1" + steps[sentence], text.sentence(sentence))
        i, j = np.array([span[1:] for span in derivation.spans()]).T[:, :, None]
        start, end = (brackets[owners == sentence] - text.starts[sentence]).T
        if ((i < start) & (start < j) & (j < end) | (start < i) & (i < end) & (end < j)).any():
            found.append(sentence)
    return np.array(found, np.int64)


def _probabilities(
    reading: Reading, heads: np.ndarray, rivals: np.ndarray, probabilities: np.ndarray
) -> np.ndarray:
    """Of each sentence's tree in `heads`, from the `probabilities` of its tree in `rivals`."""
    starts, lengths = reading.text.starts, reading.text.lengths
    words, first, size = np.arange(len(heads)), starts[:-1].repeat(lengths), lengths.repeat(lengths)
    columns = square_offsets(starts)[:-1].repeat(lengths) + words - first

    def scores(own: np.ndarray) -> np.ndarray:
        rows = np.where(own == words, size, own - first)
        return reading.arcs[columns + rows * (size + 1)].astype(float)

    gains = np.add.reduceat(scores(heads) - scores(rivals), starts[:-1])
    return np.maximum(np.exp(np.minimum(np.log(probabilities) + gains, 0)), _LEAST)


def _with_ccg_heads(found: Analysis) -> Analysis:
    """A function word that heads its content word takes that one's label, and leaves it `dep`."""
    heads, words = found.ccg_heads, np.arange(len(found.heads))
    content = np.where(heads[found.heads] == words, found.heads, words)
    labels = found.labels[content]
    is_turned = (found.heads[heads] == words) & (heads != words)
    labels = np.where(is_turned | (labels == _ROOT), _DEP, labels)
    return found._replace(
        heads=heads, labels=np.where(heads == words, _ROOT, labels), confidence=None
    )
