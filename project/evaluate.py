"""The scores that the benchmarks' tables have columns for."""

from collections.abc import Iterable

from spacy.language import Language
from spacy.training import Example

from spacy_weakccg.pipeline import evaluation
from spacy_weakccg.pipeline.evaluation import predict
from spacy_weakccg.sentence import Sentence

from .markdown import percent

HEADINGS = {
    "tag_acc": "Tags",
    "supertag_acc": "Supertags",
    "ccg_uas": "CCG UAS",
    "dep_uas": "UAS",
    "dep_las": "LAS",
    "conll_las": "CoNLL LAS",
    "fallback": "Fallback",
}


def scores(nlp: Language, examples: list[Example]) -> dict[str, float]:
    found = evaluation.scores(nlp, examples)
    return {name: found[name] for name in HEADINGS if name in found}


def evaluate(nlp: Language, gold: Iterable[Sentence]) -> dict[str, float]:
    return scores(nlp, predict(nlp, gold))


def cells(scores: dict[str, float]) -> dict[str, str]:
    """The scores as a row of a table."""
    return {heading: percent(scores.get(name)) for name, heading in HEADINGS.items()}
