"""From a UPOS word list to a UD parser: with predicted tags, gold tags and 100 trees.

`neighbour` is the better of attaching left and right, `gold` has gold tags in training and
prediction, and `starter` is the starter pipeline, on English only.
"""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.progress import logger
from spacy_weakccg.documents.corpus import example
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.training.inputs import PARSER, Inputs
from spacy_weakccg.workflow.config import blank_pipeline
from spacy_weakccg.workflow.train import train_pipeline

from ..assets import verify
from ..evaluate import evaluate, scores
from ..markdown import percent, table
from ..tasks import TREEBANKS, load_task, ud_sentences
from .runner import Result, in_child, peak_megabytes, run

MODELS = {
    "neighbour": "attach to a neighbour",
    "predicted": "predicted tags",
    "gold": "gold tags",
    "trees": "100 trees",
    "starter": "starter pipeline",
}
SCORES = {"UPOS": "pos_acc", "UAS": "dep_uas", "LAS": "dep_las", "CoNLL LAS": "conll_las"}
SCORES |= {"Sure arcs": "sure", "Sure arcs right": "sure_las"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--languages", nargs="+", choices=TREEBANKS, default=list(TREEBANKS))
    add("--models", nargs="+", choices=MODELS, default=list(MODELS), help="which to train")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--config", type=Path, help="settings for the predicted and trees models")
    add("--seed", type=int, default=0, help="of all random choices")


def main(args: Namespace) -> None:
    if args.sentences is not None and args.sentences < 1:
        raise WeakCCGError("--sentences must be at least 1.")
    for language in args.languages:
        verify(f"ud-{language}", args.data)
    results = {
        MODELS[model]: {
            language: _run(model, language, args)
            for language in args.languages
            if model != "starter" or language == "en"
        }
        for model in args.models
    }
    print(table(rows(results, args.languages)))


def rows(results: dict[str, dict[str, Result]], languages: list[str]) -> list[dict[str, str]]:
    """A row for each measure of each model. Only a row with every language has a mean."""
    cells: dict[str, dict[str, dict[str, float]]] = {
        measure: {model: {} for model in results} for measure in [*SCORES, "Seconds", "Peak MB"]
    }
    for model, by_language in results.items():
        for language, result in by_language.items():
            found = {measure: result.scores.get(name) for measure, name in SCORES.items()}
            if result.seconds:
                found |= {"Seconds": result.seconds, "Peak MB": result.megabytes}
            for measure, value in found.items():
                if value is not None:
                    cells[measure][model][language] = value

    def row(measure: str, model: str, values: dict[str, float]) -> dict[str, str]:
        show: Callable[[float], str] = percent if measure in SCORES else "{:.0f}".format
        shown = {name: show(values[name]) if name in values else "" for name in languages}
        mean = show(fmean(values.values())) if len(values) == len(languages) else ""
        return {"Measure": measure, "Model": model, **shown, "Mean": mean}

    return [row(m, model, values) for m in cells for model, values in cells[m].items() if values]


def neighbour_uas(gold: list[Sentence]) -> float:
    """Of attaching every word to the next, or else to the one before, whichever scores more."""
    arcs = [
        (word, head, len(sentence.words))
        for sentence in gold
        for word, (head, tag) in enumerate(zip(sentence.heads or (), sentence.tags or ()))
        if tag != "PUNCT"
    ]
    return max(
        fmean(head == min(max(word + step, 0), size - 1) for word, head, size in arcs)
        for step in (-1, 1)
    )


def _run(model: str, language: str, args: Namespace) -> Result:
    logger.info(f"Running {MODELS[model]} on {language}")
    train, gold = ud_sentences(language, args.data, args.split)
    if model == "neighbour":
        return Result({"dep_uas": neighbour_uas(gold)}, 0, 0)
    if model == "starter":
        return in_child(_measure_starter, gold, args.seed)
    if model == "gold":
        tagged = [Sentence(s.words, tags=s.tags) for s in train[: args.sentences]]
        return in_child(measure_on_gold_tags, tagged, gold, args.seed)
    name = f"ud-{language}" if model == "predicted" else f"ud-{language}-100trees"
    task = load_task(name, args.data, args.split)
    return run(replace(task, raw=task.raw[: args.sentences]), config=args.config, seed=args.seed)


def measure_on_gold_tags(tagged: list[Sentence], gold: list[Sentence], seed: int) -> Result:
    """The parser alone, with gold tags in training and in prediction."""
    start = time.perf_counter()
    nlp = blank_pipeline([PARSER], "xx")
    nlp.get_pipe(PARSER).fit(tagged, seed=seed)  # type: ignore[attr-defined]
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    examples = [example(sentence, nlp.vocab) for sentence in gold]
    for scored in examples:
        for token, twin in zip(scored.predicted, scored.reference):
            token.pos = twin.pos
        scored.predicted = nlp(scored.predicted)
    return Result(scores(nlp, examples), seconds, megabytes)


def _measure_starter(gold: list[Sentence], seed: int) -> Result:
    start = time.perf_counter()
    nlp = train_pipeline(Inputs(), seed=seed)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    return Result(evaluate(nlp, gold), seconds, megabytes)
