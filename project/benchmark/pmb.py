"""Train a supertagger alone on a PMB task, and score it in every way from that one run."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from spacy.training import Example

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.formats.corpora.pmb import parse_pmb, parse_semantic_tags
from spacy_weakccg.formats.text import read_lines
from spacy_weakccg.pipeline.evaluation import predict
from spacy_weakccg.pipeline.scorers import JUDGES, accuracy, pairs
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.workflow.train import train_pipeline

from ..markdown import percent
from ..tasks import Task, load_task, source_folder, write_task
from .runner import split_scores

STOP = "."
HEADINGS = {
    "All": "supertag_acc",
    "No punct.": "words",
    "Full stop": "stop",
    "Listed": "supertag_listed_acc",
    "Unlisted": "supertag_unlisted_acc",
    "Second layer": "second",
}
SPREADS = {"Spread": "supertag_acc", "Spread, no punct.": "words"}
Scores = dict[str, float]


def two_layers(name: str, data: Path, part: str) -> list[Sentence]:
    """The sentences of one of the task's files, with their semantic tags as `tags`."""
    path = data / source_folder(name) / f"{part}.conll"
    both = zip(parse_pmb(read_lines(path)), parse_semantic_tags(read_lines(path)), strict=True)
    return [replace(sentence, tags=[tag for _, tag in tagged]) for sentence, tagged in both]


def pmb_task(name: str, data: Path, split: str) -> Task:
    """The task, scored on both layers."""
    return replace(load_task(name, data, split), gold=two_layers(name, data, split))


def with_one_stop(task: Task, data: Path) -> Task:
    """The full stop is listed only with its commonest category in the dictionary's sentences."""
    listing = two_layers(task.name, data, "train")[::2]
    stops = Counter(c for s in listing for w, c in zip(s.words, s.supertags or ()) if w == STOP)
    commonest = [category for category, _ in stops.most_common(1) if category]
    return replace(task, ccg_dict={**(task.ccg_dict or {}), STOP: commonest}) if commonest else task


def measure(task: Task, config: Path, seed: int, encoder: str | None = None) -> Scores:
    """The scores that `HEADINGS` names, and the CPU seconds of training.

    The task's `tagged` sentences are passed as `--supertagged`.
    """
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_task(replace(task, gold=[]), folder)
        inputs = Inputs(
            raw=folder / "raw.txt",
            tokenized=True,
            ccg_dict=folder / "ccg-dict.tsv" if task.ccg_dict else None,
            second_dict=folder / "second-dict.tsv" if task.second_dict else None,
            supertagged=folder / "tagged.txt" if task.tagged else None,
            encoder=encoder,
        )
        start = time.process_time()
        nlp = train_pipeline(inputs, lang="xx", config=config, seed=seed)
        seconds = time.process_time() - start
    examples = predict(nlp, task.gold)
    verdicts = [(pair[0], JUDGES["supertag_acc"](*pair)) for pair in pairs(examples)]
    found = {
        "supertag_acc": accuracy(is_right for _, is_right in verdicts),
        "words": accuracy(is_right for gold, is_right in verdicts if not gold.is_punct),
        "stop": accuracy(is_right for gold, is_right in verdicts if gold.text == STOP),
        "second": _second_accuracy(examples),
        "seconds": seconds,
    }
    scores = {name: value for name, value in found.items() if value is not None}
    return scores | split_scores(task, examples, "supertag")


def _second_accuracy(examples: list[Example]) -> float | None:
    """None if the model has no second layer, or a latent one, whose tags have no names to match."""
    tags = [(g.tag_, twin and twin._.second_tag) for g, twin, _ in pairs(examples) if g.tag_]
    is_named = {gold for gold, _ in tags} & {found for _, found in tags}
    return accuracy(gold == found for gold, found in tags) if is_named else None


def summary(runs: Sequence[Scores]) -> dict[str, str]:
    """The means over the seeds, and how far the best seed's accuracy is above the worst's."""
    columns = {name: [run[name] for run in runs] for name in runs[0]}
    means = {
        head: percent(fmean(columns[name])) for head, name in HEADINGS.items() if name in columns
    }
    spreads = {
        head: percent(max(columns[name]) - min(columns[name]))
        for head, name in SPREADS.items()
        if name in columns and len(runs) > 1
    }
    return means | spreads | {"CPU s": f"{fmean(columns['seconds']):.1f}"}
