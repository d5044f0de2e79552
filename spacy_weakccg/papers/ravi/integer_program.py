"""Model minimisation by two integer programs (Ravi, Baldridge and Knight 2010, §4).

The text is one chain, with a token for the edge before and after each sentence. Gap `p` lies
between the tokens `p` and `p + 1`, and a link joins a tag of the one to a tag of the other.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core.progress import logger
from ...core.table import Table, ranges
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Guesser, Lexicon
from ...tagging.hmm import Start
from ...tagging.lattice import Lattice, count_transitions, viterbi
from ...tagging.priors import TransitionPrior, UniformTransitions


@dataclass(frozen=True)
class IntegerProgram:
    """Of the tag bigrams in an earlier stage's best tags, keeps the cheapest that tag the text.

    weights: A bigram costs minus the log of its probability under this prior. With the default,
        all cost the same.
    seconds: The time limit of each program, after which the best solution so far is used.
    """

    weights: TransitionPrior = UniformTransitions()
    seconds: float = 60.0

    def __post_init__(self) -> None:
        if self.seconds <= 0:
            raise WeakCCGError("IntegerProgram needs more than 0 seconds.")

    def __call__(self, evidence: Evidence, beliefs: Table, rng: np.random.Generator) -> Start:
        text, size, tags = evidence.text, len(evidence.tags), beliefs.best()
        lexicon = observed_lexicon(evidence, tags)
        prior = self.weights(evidence, lexicon)
        costs = -np.log(np.maximum(prior / prior.sum(axis=1, keepdims=True), 1e-30))
        # A tagged token takes one of the rows after the words', which have one tag each.
        table = Table.stack([lexicon.table, Table.from_tags(np.arange(size))])
        rows = np.where(evidence.given >= 0, lexicon.table.height + tags, text.words)
        lattice = Lattice(table, rows.astype(np.int32), text.starts)
        problem = Problem(lattice, tags, costs, self.seconds)
        bigrams = problem.complete(problem.cover())
        logger.info(f"Minimisation kept {bigrams.sum():,} of {problem.observed.sum():,} bigrams")
        return Start(Table.from_tags(problem.tagging(bigrams)), bigrams)


def observed_lexicon(evidence: Evidence, tags: np.ndarray) -> Lexicon:
    """Each word has only the tags that its tokens have in `tags`."""
    text = evidence.text
    counts = Table.from_entries(len(text.vocabulary), text.words, tags, np.ones(len(tags)))
    return Lexicon.of(evidence, counts, Guesser.constant(np.ones(len(evidence.tags))))


class _Links(NamedTuple):
    gaps: np.ndarray  # each link's place among the gaps that were asked for
    sources: np.ndarray  # entries of the chain
    targets: np.ndarray
    bigrams: np.ndarray  # indices into a flattened [T + 1, T + 1]


class Problem:
    """`tags` is one path through `lattice`. Sets of bigrams, like `costs`, are [T + 1, T + 1]."""

    def __init__(
        self, lattice: Lattice, tags: np.ndarray, costs: np.ndarray, seconds: float
    ) -> None:
        self.lattice, self.costs, self.seconds = lattice, costs, seconds
        edge = len(costs) - 1
        self.observed = count_transitions(tags, lattice.starts, edge) > 0
        self.path = self._bigrams_of(tags)
        self.rows = np.insert(lattice.rows, lattice.starts, lattice.table.height).astype(np.int64)
        self.chain = Table.stack([lattice.table, Table.from_tags(np.array([edge]))]).take(self.rows)

    def cover(self) -> np.ndarray:
        """Minimisation 1: the cheapest bigrams that leave every pair of words a link.

        Links cost nothing and do not meet, so the paper's program reduces to a set cover.
        """
        _, gaps = np.unique(self.rows[:-1] << 32 | self.rows[1:], return_index=True)
        links = self._links(gaps)
        bigrams, columns = np.unique(links.bigrams, return_inverse=True)
        covers = _incidence(links.gaps, columns, (len(gaps), len(bigrams)))
        return self._solve("Minimisation 1", bigrams, [(covers, 1, np.inf)], self.path[gaps])

    def complete(self, fixed: np.ndarray) -> np.ndarray:
        """Minimisation 2: `fixed`, and the cheapest further bigrams that give the text a path.

        A token with one tag cuts the chain, and only the pieces that lack a path take part. A unit
        of flow crosses each. It need not be whole: where a fraction gets through, so does a path.
        """
        is_cut = self.chain.lengths == 1
        pieces = np.cumsum(is_cut[:-1])
        is_broken = ~fixed.ravel()[self._bigrams_of(self.tagging(fixed))]
        gaps = np.flatnonzero(np.isin(pieces, pieces[is_broken]))
        if not len(gaps):
            return fixed
        links = self._links(gaps)
        new = np.flatnonzero(~fixed.ravel()[links.bigrams])
        bigrams, columns = np.unique(links.bigrams[new], return_inverse=True)
        flows = len(bigrams) + np.arange(len(links.gaps))
        width, vertices = len(bigrams) + len(flows), len(self.chain.tags)

        leaving = _incidence(links.sources, flows, (vertices, width))
        entering = _incidence(links.targets, flows, (vertices, width))
        is_inner = ~is_cut[self.chain.rows] & np.isin(self.chain.rows, gaps)
        crossing = _incidence(links.gaps, flows, (len(gaps), width))
        each, shape = np.arange(len(new)), (len(new), width)
        constraints = [
            (crossing[np.flatnonzero(is_cut[gaps])], 1, 1),
            ((leaving - entering)[np.flatnonzero(is_inner)], 0, 0),
            (_incidence(each, columns, shape) - _incidence(each, flows[new], shape), 0, np.inf),
        ]
        known = self.path[gaps][~fixed.ravel()[self.path[gaps]]]
        return fixed | self._solve("Minimisation 2", bigrams, constraints, known)

    def tagging(self, bigrams: np.ndarray) -> np.ndarray:
        """A tag for each token, with as few steps outside `bigrams` as can be."""
        table = self.lattice.table
        # Frequent tags only break ties: all of them together weigh less than one wrong step.
        weights = table.weights ** (1 / np.diff(self.lattice.starts).max())
        return table.tags[viterbi(self.lattice.reweighted(weights), bigrams.astype(np.float32))]

    def _bigrams_of(self, tags: np.ndarray) -> np.ndarray:
        padded = np.insert(tags.astype(np.int64), self.lattice.starts, len(self.costs) - 1)
        return padded[:-1] * len(self.costs) + padded[1:]

    def _links(self, gaps: np.ndarray) -> _Links:
        """The links in these gaps whose bigrams were observed."""
        offsets, tags, lengths = self.chain.offsets, self.chain.tags, self.chain.lengths
        places = np.repeat(np.arange(len(gaps)), lengths[gaps])
        following = gaps[places] + 1
        sources = np.repeat(self.chain.entries_of(gaps), lengths[following])
        targets = ranges(offsets[following], lengths[following])
        bigrams = tags[sources].astype(np.int64) * len(self.costs) + tags[targets]
        links = np.repeat(places, lengths[following]), sources, targets, bigrams
        return _Links(*(column[self.observed.ravel()[bigrams]] for column in links))

    def _solve(
        self, name: str, bigrams: np.ndarray, constraints: list[Any], known: np.ndarray
    ) -> np.ndarray:
        """The first variables choose among `bigrams`. `known` is a choice that is sure to serve."""
        from scipy.optimize import milp

        costs, known = self.costs.ravel(), np.unique(known)
        objective = np.zeros(constraints[0][0].shape[1])
        objective[: len(bigrams)] = costs[bigrams]
        result = milp(
            objective,
            constraints=constraints,
            integrality=np.arange(len(objective)) < len(bigrams),
            bounds=(0, 1),
            options={"time_limit": self.seconds},
        )
        if result.x is None or result.fun > costs[known].sum() + 1e-6:
            chosen, outcome = known, "the bigrams of the earlier tagging, as it found none better"
        else:
            chosen = bigrams[result.x[: len(bigrams)] > 0.5]
            outcome = f"the best solution so far, within {result.mip_gap:.1%} of the optimum"
        if not result.success:
            logger.warning(f"{name} did not finish in {self.seconds:g} seconds. It uses {outcome}.")
        return np.isin(np.arange(len(costs)), chosen).reshape(self.costs.shape)


def _incidence(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> Any:
    from scipy.sparse import csr_array

    # Older versions of scipy give HiGHS only 32-bit indices.
    return csr_array((np.ones(len(rows)), (rows.astype("i4"), columns.astype("i4"))), shape=shape)
