"""The scores that the benchmarks' tables have columns for."""

from collections.abc import Iterable
from statistics import fmean

from spacy.language import Language
from spacy.training import Example

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.pipeline import evaluation
from spacy_weakccg.pipeline.evaluation import predict
from spacy_weakccg.pipeline.scorers import accuracy, pairs, same_ccg_head, same_conll_arc

from .markdown import percent

SURE = 0.9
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
    names = [*HEADINGS, "pos_acc"]
    return {name: found[name] for name in names if name in found} | _calibration(examples)


def _calibration(examples: list[Example]) -> dict[str, float]:
    """The share of arcs with a confidence of `SURE`, and of those that are right, label and all."""
    arcs = [(same_conll_arc(*pair), pair[1]) for pair in pairs(examples)]
    arcs = [(is_right, token) for is_right, token in arcs if is_right is not None]
    sure = [bool(is_right) for is_right, token in arcs if token and token._.arc_confidence >= SURE]
    return {"sure": len(sure) / len(arcs), "sure_las": fmean(sure)} if sure else {}


def strict_ccg_uas(examples: list[Example]) -> float | None:
    """CCG UAS as a parser without a fallback would score: every head of such a tree is wrong."""
    verdicts = []
    for example in examples:
        tree = example.predicted[:]._.ccg
        is_parsed = tree is not None and not tree.is_fallback
        verdicts += [same_ccg_head(*pair) and is_parsed for pair in pairs([example])]
    return accuracy(verdicts)


def evaluate(nlp: Language, gold: Iterable[Sentence]) -> dict[str, float]:
    return scores(nlp, predict(nlp, gold))


def cells(scores: dict[str, float]) -> dict[str, str]:
    """The scores as a row of a table."""
    return {heading: percent(scores.get(name)) for name, heading in HEADINGS.items()}
