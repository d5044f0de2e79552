"""spaCy's own tagger and parser, trained on annotated sentences, to run beside the product."""

import random
import time
from collections.abc import Sequence

from spacy.cli.init_config import init_config
from spacy.language import Language
from spacy.util import fix_random_seed, load_model_from_config, registry

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import example
from spacy_weakccg.pipeline.scorers import score

from ..evaluate import predict
from ..tasks import Task
from .runner import Result, in_child, peak_megabytes, split_scores

EPOCHS = 30
#: The scores of each component. They are taken by our scorers, so that they compare with ours.
SCORES = {"tagger": ("tag_acc",), "parser": ("dep_uas", "dep_las", "conll_las")}


def train_spacy(
    sentences: Sequence[Sentence],
    components: Sequence[str] = ("tagger",),
    *,
    epochs: int = EPOCHS,
    seed: int = 0,
) -> Language:
    """The `efficiency` pipeline after its last epoch, since no sentences are left to choose by."""
    fix_random_seed(seed)
    config = init_config(lang="xx", pipeline=list(components), optimize="efficiency")
    if "parser" in components:  # by default it drops labels seen under 30 times, here most of them
        config["components"]["parser"]["min_action_freq"] = 1
    nlp = load_model_from_config(config, auto_fill=True)
    examples = [example(sentence, nlp.vocab) for sentence in sentences]
    optimizer = nlp.initialize(lambda: examples)
    training = nlp.config.interpolate()["training"]
    batcher = registry.resolve({"batcher": training["batcher"]})["batcher"]
    shuffler = random.Random(seed)
    for _ in range(epochs):
        shuffler.shuffle(examples)
        for batch in batcher(examples):
            nlp.update(batch, drop=training["dropout"], sgd=optimizer)
    return nlp


def run_spacy(
    task: Task, components: Sequence[str] = ("tagger",), *, epochs: int = EPOCHS, seed: int = 0
) -> Result:
    """As `runner.run`, but learning from the task's tagged sentences and trees alone."""
    return in_child(_measure, task.without_raw(), components, epochs, seed)


def _measure(task: Task, components: Sequence[str], epochs: int, seed: int) -> Result:
    start = time.perf_counter()
    nlp = train_spacy(task.tagged + task.trees, components, epochs=epochs, seed=seed)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    examples = predict(nlp, task.gold)
    found = score(examples, *(name for component in components for name in SCORES[component]))
    scores = {name: value for name, value in found.items() if value is not None}
    if "tagger" in components:
        scores |= split_scores(task, examples)
    return Result(scores, seconds, megabytes)
