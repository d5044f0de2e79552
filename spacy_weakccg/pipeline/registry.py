"""The names by which a config selects a model. Each is imported when it is first asked for."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import cache
from typing import Any

import catalogue
from spacy.util import registry

from ..core.lazy import named

#: For each registry, the classes of each module. `Name` is registered as "Name.v1", unless
#: it is listed with another version.
CLASSES = {
    "weakccg_expanders": {
        "lexicon.open_classes": ["OpenClasses"],
        "lexicon.product": ["Product"],
        "lexicon.propagation": ["LabelPropagation"],
        "compat.universal_prior": ["UniversalPrior"],
        "lexicon.universal.expansion": ["UniversalPrior.v2"],
        "lexicon.word_prior": ["WordPrior"],
    },
    "weakccg_priors": {
        "grammar.priors": ["CategoryGrammar", "Complexity", "UniformCategories"],
        "papers.garrette.contexts.priors": [
            "CategoryContexts",
            "CombiningContexts",
            "UniformContexts",
        ],
        "papers.ramanujam.learners": ["EqualCounts", "OpenTagCounts"],
        "papers.garrette.pair_weights": ["GrammarTransitions.v2"],
        "tagging.priors": [
            *("GrammarTransitions", "LexiconTransitions", "UniformTransitions"),
            *("LexiconEmissions", "TextEmissions", "UniformEmissions"),
        ],
    },
    "weakccg_learners": {
        "lexicon.adsorption": ["Adsorption"],
        "papers.ravi.bootstrap": ["Bootstrap"],
        "tagging.estimates": ["PosteriorMean", "SmoothedCounts"],
        "papers.ramanujam.learners": ["FactorialA", "FactorialB"],
        "papers.ramanujam.layers": ["LatentLayer", "SuppliedLayer"],
        "tagging.hmm": ["EM", "Gibbs"],
        "papers.garrette.linear": ["MaxEnt"],
        "papers.clark.online": ["MIRA", "Perceptron"],
        "papers.garrette.contexts.sampler": ["ContextSampler"],
        "papers.clark.coordination.reranking": ["CoordinationReranking"],
        "papers.clark.facts": ["FactBootstrapping"],
        "compat.table_induction.induction": ["Universal"],
        "universal.induction": ["Universal.v2"],
        "compat.fine_tuning": ["FineTuning"],
        "universal.tuning": ["FineTuning.v2"],
        "papers.huang.em": ["KBestEM", "SmoothedEM"],
        "papers.huang.induction": ["Seeded"],
        "papers.huang.pitman_yor": ["PitmanYor"],
        "parsing.learners": ["InsideOutside", "TreeGibbs"],
    },
    "weakccg_stages": {
        "parsing.self_training": ["SelfTraining"],
        "compat.context_training": ["Context"],
        "tagging.context_training": ["Context.v2"],
        "papers.ramanujam.cotraining": ["CoTraining"],
        "papers.garrette.min_greedy": ["MinGreedy"],
        "papers.ravi.integer_program": ["IntegerProgram"],
        "papers.garrette.memm": ["MEMM"],
        "papers.ravi.recall": ["Recall"],
    },
    "weakccg_parsing": {
        "grammar.rules": ["RuleSet"],
        "papers.huang.growth": ["Seeds"],
        "papers.huang.model": ["Boundaries", "HeadOutward"],
        "papers.garrette.infinite.growth": ["InfiniteCCG"],
        "papers.clark.ngrams": ["Ngrams"],
        "parsing.search": ["Search"],
        "parsing.pcfg": ["PCFG"],
        "parsing.training": ["Forests"],
    },
}


class LazyRegistry(catalogue.Registry):
    """Users add their own functions with `register`, as to any of spaCy's registries."""

    def __init__(self, name: str, modules: dict[str, list[str]]) -> None:
        super().__init__(("spacy", name))
        self.modules = {
            name if "." in name else f"{name}.v1": module
            for module, names in modules.items()
            for name in names
        }

    def __contains__(self, name: str) -> bool:
        return name in self.modules or super().__contains__(name)

    def get(self, name: str) -> Any:
        return _builder(self.modules[name], name) if name in self.modules else super().get(name)

    def get_all(self) -> dict[str, Any]:
        return {name: self.get(name) for name in self.modules} | super().get_all()


@cache
def _builder(module: str, name: str) -> Callable[..., Any]:
    """The class, with null for the defaults that are objects, since a config cannot hold those."""
    cls = named(module, name.partition(".")[0])
    parameters = inspect.signature(cls).parameters
    nested = {key for key, parameter in parameters.items() if is_dataclass(parameter.default)}

    def build(**settings: Any) -> Any:
        return cls(**{k: v for k, v in settings.items() if v is not None or k not in nested})

    build.__doc__ = cls.__doc__
    build.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            p.replace(default=None, annotation=Any) if k in nested else p
            for k, p in parameters.items()
        ]
    )
    return build


for _name, _modules in CLASSES.items():
    setattr(registry, _name, LazyRegistry(_name, _modules))
