"""Self-training: the supertagger learns from the parser's output (Clark et al. §4.3)."""

from dataclasses import dataclass, replace

import numpy as np

from ..core.table import Table
from ..grammar.rules import RuleSet
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expansion
from ..tagging.priors import categories_of
from .grammar import Grammar
from .learners import InsideOutside
from .model import ParserLearner
from .training import Forests


@dataclass(frozen=True)
class SelfTraining:
    """Trains a parser on the supertagger's candidates, and hands back the leaves of its trees.

    The settings are the parser's. A sentence without a derivation keeps the beliefs that it had.
    """

    rules: RuleSet = RuleSet()
    forests: Forests = Forests(ratio=1e-4, candidates=20)
    learner: ParserLearner = InsideOutside(iterations=4)

    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> tuple[Expansion, Table]:
        grammar = Grammar.compile(categories_of(evidence), self.rules)
        problem = self.forests(evidence, expansion.lexicon, beliefs, grammar, rng)
        model, items = self.learner(problem, rng)
        leaves = problem.candidates.reweighted(items[problem.first_leaf :])
        leaves = leaves.keep(leaves.weights > 1e-4)
        rows = problem.tokens[leaves.rows]
        parsed = Table.from_entries(beliefs.height, rows, leaves.tags, leaves.weights)
        return replace(expansion, lexicon=model.lexicon), beliefs.overridden(parsed.normalised())
