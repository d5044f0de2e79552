"""The factories. spaCy imports this for every pipeline, so the models are imported late."""

from collections.abc import Callable, Iterable
from typing import Any, Literal

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry as spacy_registry

from ..core.lazy import named
from ..documents import extensions  # noqa: F401  (all register on import)
from ..segmenting import factory  # noqa: F401  (all register on import)
from . import registry  # noqa: F401  (all register on import)


def _use(kind: str, name: str, **settings: Any) -> dict[str, Any]:
    return {f"@weakccg_{kind}": name if "." in name else f"{name}.v1", **settings}


def _hmm(concentration: float) -> dict[str, Any]:
    return _use(
        "learners",
        "EM",
        iterations=2,
        transition_prior=_use("priors", "LexiconTransitions", concentration=concentration),
        emission_prior=_use("priors", "LexiconEmissions"),
    )


def _universal() -> dict[str, Any]:
    model = {"@architectures": "weakccg.UniversalParser.v1"}
    tuning = {"@weakccg_learners": "FineTuning.v2", "model": model}
    return {"@weakccg_learners": "Universal.v2", "tuning": tuning}


def _context(**settings: Any) -> dict[str, Any]:
    return _use(
        "stages", "Context.v2", model={"@architectures": "weakccg.WindowNetwork.v1"}, **settings
    )


@Language.factory(
    "weak_tagger",
    assigns=["token.tag", "token.pos", "token.lemma"],
    default_config={
        "expansion": _use(
            "expanders",
            "UniversalPrior.v2",
            own=_use(
                "expanders",
                "Product",
                first=_use("expanders", "WordPrior"),
                second=_use("expanders", "LabelPropagation"),
            ),
        ),
        "minimiser": None,
        "learner": _hmm(5.0),
        "last_stage": _context(),
        "overwrite": False,
    },
    default_score_weights={"tag_acc": 1.0},
)
def make_tagger(
    nlp: Language,
    name: str,
    expansion: Any,
    minimiser: Any,
    learner: Any,
    last_stage: Any,
    overwrite: bool,
) -> Any:
    """A part-of-speech tagger.

    expansion: Gives tags to the words that the dictionary lacks.
    minimiser: Makes a first tagging of the raw text with few kinds of tag bigram.
    learner: Learns from the raw text which tags follow which.
    last_stage: A discriminative model, trained on what the stages before it make of the text.
    overwrite: Whether to replace the tags that a Doc already has.
    """
    from ..tagging.tagger import Stages
    from .tagger import WeakTagger

    return WeakTagger(nlp, name, Stages(expansion, minimiser, learner, last_stage), overwrite)


@Language.factory(
    "weak_supertagger",
    assigns=["token._.supertag", "token._.supertag_probs"],
    default_config={
        "expansion": _use("expanders", "WordPrior"),
        "minimiser": None,
        "learner": _hmm(50.0),
        "teacher": _use("stages", "SelfTraining"),
        "last_stage": _context(first_steps=0, trust=1.0, rate=0.006),
        "induction": _universal(),
        "use_pos": True,
        "overwrite": False,
    },
    default_score_weights={"supertag_acc": 1.0},
)
def make_supertagger(
    nlp: Language,
    name: str,
    expansion: Any,
    minimiser: Any,
    learner: Any,
    teacher: Any,
    last_stage: Any,
    induction: Any,
    use_pos: bool,
    overwrite: bool,
) -> Any:
    """A CCG supertagger. It has the settings of `weak_tagger`, and three more.

    teacher: Corrects the learner's beliefs for the last stage; by default, by parsing the text.
    induction: Makes categories from parts of speech, where there is no CCG dictionary. Unless it
        is changed, that of the pipeline's parser is used.
    use_pos: Whether to learn from the tags that earlier components of the pipeline give.
    """
    from ..tagging.tagger import Stages
    from .supertagger import WeakSupertagger

    stages = Stages(expansion, minimiser, learner, last_stage, teacher)
    return WeakSupertagger(nlp, name, stages, induction, use_pos, overwrite)


@Language.factory(
    "weak_ccg_parser",
    assigns=[
        *("token.head", "token.dep", "token.is_sent_start", "doc.sents"),
        *("token._.ccg_head", "token._.supertag", "token._.arc_confidence", "span._.ccg"),
    ],
    requires=["token.pos"],  # until it is trained on a CCG dictionary
    default_config={
        "rules": _use("parsing", "RuleSet"),
        "expansion": _use("expanders", "WordPrior"),
        "growth": None,
        "forests": _use("parsing", "Forests"),
        "learner": _use("learners", "TreeGibbs", model=_use("parsing", "PCFG")),
        "induction": _universal(),
        "search": _use("parsing", "Search"),
        "ngrams": None,
        "heads": "ud",
        "spans_key": "ccg_brackets",
        "overwrite": False,
    },
    default_score_weights={"dep_uas": 0.5, "dep_las": 0.0, "ccg_uas": 0.5},
)
def make_parser(
    nlp: Language,
    name: str,
    rules: Any,
    expansion: Any,
    growth: Any,
    forests: Any,
    learner: Any,
    induction: Any,
    search: Any,
    heads: Literal["ud", "ccg"],
    spans_key: str,
    overwrite: bool,
    ngrams: Any = None,
) -> Any:
    """A CCG parser that also sets dependencies.

    rules: The combinatory rules and the root categories.
    expansion: Gives categories to the words that the dictionary lacks.
    growth: Adds categories that the dictionary lacks, before the rest of training.
    forests: Which derivations of the raw text training considers.
    learner: The model, and how it is trained on those forests.
    induction: Trains the parser from parts of speech instead, where there is no CCG dictionary.
    search: The beams of prediction.
    heads: Whose convention `token.head` follows: Universal Dependencies' or Garrette's.
    spans_key: No constituent crosses a span of `doc.spans[spans_key]`.
    overwrite: Whether to replace the heads and labels that a sentence already has.
    ngrams: Fixes the analyses of frequent n-grams, which it learns from the parser's own trees.
    """
    from ..parsing.training import Recipe
    from .parser import WeakParser

    recipe = Recipe(rules, expansion, forests, learner, growth)
    return WeakParser(nlp, name, recipe, induction, search, heads, spans_key, overwrite, ngrams)


@Language.factory(
    "weak_morphologizer",
    assigns=["token.lemma", "token.morph", "token._.lemma_source"],
    requires=["token.pos"],
    default_config={"overwrite": False},
    default_score_weights={"lemma_acc": 0.0, "morph_acc": 0.0, "morph_per_feat": None},
)
def make_morphologizer(nlp: Language, name: str, overwrite: bool) -> Any:
    """Lemmas and features. It goes after any tagger that sets `token.pos_`, and after any parser.

    overwrite: Whether to replace the lemmas and features that a Doc already has.
    """
    from .morphologizer import WeakMorphologizer

    return WeakMorphologizer(nlp, name, overwrite)


@spacy_registry.readers("weakccg.Corpus.v1")
def make_corpus(
    path: str | None, tokenized: bool = False, encoding: str | None = None, limit: int = 0
) -> Callable[[Language], Iterable[Example]]:
    """Examples with the tokens, sentences and categories of a file in any format that we read."""
    from .corpus import Corpus

    return Corpus(path, tokenized, encoding, limit)


@spacy_registry.architectures("weakccg.WindowNetwork.v1")
def make_window_network(width: int = 32, hidden: int = 96, dropout: float = 0.2) -> Any:
    """Embeds each word of a window in `width` numbers, and has one hidden layer."""
    from ..tagging.network import window_network

    return window_network(width, hidden, dropout)


@spacy_registry.architectures("weakccg.UniversalParser.v1")
def make_universal_parser(weights: str | None = None) -> Any:
    """A BiLSTM that scores arcs and labels, with the shipped weights or those of a file."""
    from ..universal.network import load_network

    return load_network(weights)


@spacy_registry.architectures("weakccg.SparseLinear.v1")
def make_sparse_linear() -> Any:
    """A linear model in which a feature has weights only for the tags that it was seen with."""
    return named("papers.garrette.linear", "sparse_linear")()
