"""Fact bootstrapping: a parser retrains on hard sentences whose facts it knows how to parse."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from ...core.constraints import Constraints
from ...core.progress import logger
from ...core.text import normalise
from ...errors import FilePath, InputError, WeakCCGError
from ...formats.text import quote, read_lines
from ...grammar.relations import UPOS
from ...parsing.analysis import Analyser, Analysis, Request
from ...parsing.search import Search
from ...universal.induction import Universal
from ...universal.sample import TaggedCorpus
from .patterns import Fact, Facts, Mention, Pattern, imposed_arcs, pattern_of

_VERB = UPOS.index("VERB")


def read_facts(path: FilePath) -> list[Fact]:
    """Lines of a relation and two entities, with tabs between."""
    facts = []
    for line in read_lines(path):
        if not line.text.strip() or line.text.startswith("#"):
            continue
        if len(cells := line.cells()) != 3 or not all(cells):
            raise line.error("write a relation and its two entities, with tabs between")
        if long := next((cell for cell in cells[1:] if len(cell.split()) > 1), None):
            raise line.error(f"{quote(long)} is several words; give its head word alone")
        facts.append(Fact(cells[0], *(normalise(cell).lower() for cell in cells[1:])))
    if not facts:
        raise InputError(path, None, "there are no facts; write relation, entity and entity")
    return facts


@dataclass(frozen=True)
class FactBootstrapping:
    """An induction that learns patterns in simple sentences and imposes them on the others.

    facts: The path of a file of typed pairs of entities. It is read only in training.
    parser: The induction that is run before, and again after.
    max_length, max_verbs: What a simple sentence has at most.
    min_support: How many different simple sentences a pattern needs.
    keep: The constrained trees to learn from: "all", those that the constraints "changed", or
        those that they left "unchanged". "random" is the control, plain self-training: as many
        sentences as "all" has, drawn at random and parsed without constraints.
    """

    facts: str = "facts.tsv"
    parser: Universal = Universal()
    max_length: int = 14
    max_verbs: int = 2
    min_support: int = 2
    keep: Literal["all", "changed", "unchanged", "random"] = "all"

    def __post_init__(self) -> None:
        if self.keep not in ("all", "changed", "unchanged", "random"):
            raise WeakCCGError('keep is "all", "changed", "unchanged" or "random".')

    def __call__(self, sample: TaggedCorpus, rng: np.random.Generator) -> Analyser:
        facts, state = Facts(read_facts(self.facts)), rng.bit_generator.state
        parser, text = self.parser(sample, rng), sample.text
        request = Request(text, text.upos, sample.constraints, labels=sample.labels)
        free = parser.analyse(request, Search(), ud=True)
        heads, labels = self._constraints(sample, facts, free, parser)
        if not (is_set := heads >= 0).any():
            return parser
        known = Request(text, text.upos, Constraints(heads=heads), labels=labels)
        found = parser.analyse(known, Search(), ud=True)

        def somewhere(tokens: np.ndarray) -> np.ndarray:
            return np.logical_or.reduceat(tokens, text.starts[:-1])

        is_good = somewhere(is_set) & ~somewhere(is_set & (found.heads != heads))
        is_changed = somewhere(found.heads != free.heads)
        is_good &= {"changed": is_changed, "unchanged": ~is_changed}.get(self.keep, True)
        chosen = np.flatnonzero(is_good)
        if self.keep == "random":
            bare = np.flatnonzero(~sample.constraints.apply_to(text.starts))
            chosen, found = np.sort(rng.choice(bare, len(chosen), replace=False)), free
            logger.info(f"Retraining with {len(chosen):,} of the parser's own trees")
        else:
            logger.info(
                f"Retraining with {len(chosen):,} constrained trees, of which the constraints "
                f"changed {is_changed[chosen].sum():,}"
            )
        rng.bit_generator.state = state  # so that the trees are all that differs
        return self.parser(_with_trees(sample, chosen, found, parser), rng)

    def _constraints(
        self, sample: TaggedCorpus, facts: Facts, free: Analysis, parser: Analyser
    ) -> tuple[np.ndarray, list[str | None]]:
        """Each hard sentence gets the arcs of the best supported pattern that fits it."""
        text, names = sample.text, [parser.labels[label] for label in free.labels.tolist()]
        support: defaultdict[str, defaultdict[Pattern, set[tuple[str, ...]]]]
        support, hard = (
            defaultdict(lambda: defaultdict(set)),
            list[tuple[int, list[str], Mention]](),
        )
        is_annotated = sample.constraints.apply_to(text.starts)
        for number, (start, end) in enumerate(pairwise(text.starts.tolist())):
            words = [word.lower() for word in text.sentence(number)]
            verbs = np.count_nonzero(text.upos[start:end] == _VERB)
            for mention in facts.mentions(words):
                if len(words) <= self.max_length and verbs <= self.max_verbs:
                    tree = (free.heads[start:end] - start).tolist(), names[start:end]
                    support[mention.relation][pattern_of(mention, words, *tree)].add(tuple(words))
                elif not is_annotated[number]:
                    hard.append((start, words, mention))
        valid = {
            relation: sorted(
                (pattern for pattern in seen if len(seen[pattern]) >= self.min_support),
                key=lambda pattern: (-len(seen[pattern]), -len(pattern.words)),
            )
            for relation, seen in support.items()
        }
        heads, labels = np.full(len(names), -1), list[str | None]([None] * len(names))
        for start, words, mention in hard:
            fits = (imposed_arcs(own, mention, words) for own in valid.get(mention.relation, ()))
            is_free = heads[start : start + len(words)].max() < 0
            for word, head, label in next(filter(None, fits), ()) if is_free else ():
                heads[start + word], labels[start + word] = start + head, label
        logger.info(
            f"Simple sentences gave {sum(map(len, valid.values())):,} patterns of facts, which "
            f"set {np.count_nonzero(heads >= 0):,} arcs in harder ones"
        )
        return heads, labels


def _with_trees(
    sample: TaggedCorpus, sentences: np.ndarray, found: Analysis, parser: Analyser
) -> TaggedCorpus:
    tokens, known, labels = sample.text.tokens_of(sentences), sample.constraints, [*sample.labels]
    heads = np.full(len(labels), -1) if known.heads is None else known.heads.copy()
    heads[tokens] = found.heads[tokens]
    for token in tokens.tolist():
        labels[token] = parser.labels[found.labels[token]]
    return replace(sample, constraints=known._replace(heads=heads), labels=labels)
